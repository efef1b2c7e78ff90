#include "codes/analysis/collisions.hpp"

#include "codes/analysis/counting.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostSums = size_t{1} << 23;
constexpr double kStepsASum = 15;

class SumSet {
 public:
  bool contains(uint64_t sum) const { return sum == 0 ? has_zero_ : slots_[slot_of(sum)] != 0; }

  void insert(uint64_t sum) {
    has_zero_ |= sum == 0;
    slots_[slot_of(sum)] = sum;
    if (++size_ > kMostSums) throw Budget::Spent();
    // Most probes miss, and a miss is quickest in a sparse table.
    if (8 * size_ > slots_.size() && slots_.size() < 2 * kMostSums) grow();
  }

 private:
  size_t slot_of(uint64_t sum) const {
    size_t slot = sum * 0x9E3779B97F4A7C15 >> (std::countl_zero(slots_.size()) + 1);
    while (slots_[slot] != 0 && slots_[slot] != sum) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  void grow() {
    std::vector<uint64_t> before(2 * slots_.size());
    before.swap(slots_);
    for (const uint64_t sum : before) {
      if (sum != 0) slots_[slot_of(sum)] = sum;
    }
  }

  std::vector<uint64_t> slots_ = std::vector<uint64_t>(256);
  size_t size_ = 0;
  bool has_zero_ = false;
};

// Whether `test` holds for `start` plus some `count` of the columns.
template <class Test>
bool any_sum(uint64_t start, std::span<const uint64_t> columns, size_t count, Budget& budget, const Test& test) {
  if (count == 0) return test(start);
  if (count == 1) {
    budget.spend(kStepsASum * static_cast<double>(columns.size()));
    return std::ranges::any_of(columns, [&](uint64_t column) { return test(start ^ column); });
  }
  for (size_t last = count - 1; last < columns.size(); ++last) {
    if (any_sum(start ^ columns[last], columns.first(last), count - 1, budget, test)) return true;
  }
  return false;
}

}  // namespace

SyndromeCollisions::SyndromeCollisions(const LinearCode& code, Shifts shifts) : checks_(code.redundancy()) {
  for (size_t i = 0; i < code.shape().k; ++i) {
    uint64_t column = 0;
    for (const Symbol bit : parity_row(code, i)) column = 2 * column + bit;
    columns_.push_back(column);
  }
  for (size_t j = checks_; j-- > 0;) columns_.push_back(uint64_t{1} << j);
  if (shifts == Shifts::none) return;
  anchor_ = columns_.back();
  columns_.pop_back();
  std::ranges::reverse(columns_);
}

SyndromeCollisions::Split SyndromeCollisions::split(size_t w) const {
  const size_t ones = anchor_ ? w - 1 : w;
  size_t span = columns_.size();
  while (sphere_size(2, span * 9 / 10, ones) > 16 * word_count(2, checks_)) span = span * 9 / 10;
  size_t stored = ones / 2;
  while (sphere_size(2, span, stored) > kMostSums) --stored;
  return {stored, ones - stored, span};
}

double SyndromeCollisions::cost(size_t w) const {
  const auto [stored, probed, span] = split(w);
  return kStepsASum * (2 * sphere_size(2, span, stored) + sphere_size(2, span, probed));
}

// Columns join one by one, so a short word turns up early. A probe includes the newest column and no stored sum
// does, so a match is a nonzero word.
bool SyndromeCollisions::has_word(size_t w, Budget& budget) const {
  const Split parts = split(w);
  if (parts.probed == 0) return anchor_ == 0;
  SumSet sums;
  if (parts.stored == 0) sums.insert(0);
  const auto is_stored = [&](uint64_t sum) { return sums.contains(sum); };
  const auto store = [&](uint64_t sum) {
    sums.insert(sum);
    return false;
  };
  for (size_t newest = 0; newest < columns_.size(); ++newest) {
    const std::span<const uint64_t> older(columns_.data(), newest);
    if (any_sum(anchor_.value_or(0) ^ columns_[newest], older, parts.probed - 1, budget, is_stored)) return true;
    if (parts.stored > 0) any_sum(columns_[newest], older, parts.stored - 1, budget, store);
  }
  return false;
}

}  // namespace fecsim
