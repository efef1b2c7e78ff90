#include "codes/decoders/soft/osd.hpp"

#include "codes/analysis/counting.hpp"
#include "codes/core/code.hpp"
#include "codes/core/count_lanes.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/grand/guessing_kernel.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/decoders/slow_decoder.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongest = 2048;
constexpr double kMostPatterns = 1e8;

// Finds the nearest codeword that differs from the bits believed in at most `order` of the most reliable information
// set. Of equals it takes the one whose flips, listed from the cheapest, come first.
//
// A candidate is held as its difference from the received bits, and costs the sizes of those. The search goes by the
// number of flips, so that a good candidate is known early, and skips only what a lower bound on the cost rules out.
class Reprocessing {
 public:
  Reprocessing(PackedBits generator, const Code& code, const Received& received, std::span<const float> beliefs,
               size_t order)
      : rows_(std::move(generator)),
        k_(code.shape().k),
        d_(code.distance().at_least()),
        sizes_(reliabilities(received, 1)),
        weakest_(least_first(sizes_)),
        differences_(order + 2, sizes_.size()),
        best_(differences_[order + 1]),
        light_(k_) {
    reduce(beliefs.empty() ? weakest_ : least_first(sizes_of(beliefs)));
    const auto believed = [&](size_t i) { return beliefs.empty() ? received.symbols[i] != 0 : beliefs[i] < 0; };
    costs_.assign(sizes_.begin(), sizes_.end());
    double paid = 0;
    for (const size_t pivot : pivots_) {
      if (believed(pivot) == (received.symbols[pivot] != 0)) continue;
      paid += sizes_[pivot];
      costs_[pivot] = -costs_[pivot];
      ++overruled_;
    }
    if (!beliefs.empty()) sort_rows_by_cost();
    tabulate();
    differences_.set(0, received.symbols);
    for (size_t row = 0; row < k_; ++row) {
      if (believed(pivots_[row])) xor_limbs(differences_[0], rows_[row], differences_[0]);
    }
    weigh(differences_[0]);
    for (size_t flips = 1; flips <= order; ++flips) {
      bound_by_distance(flips);
      size_t first = 0;
      explore(flips, first, k_, paid);
    }
  }

  Symbol is_flipped(size_t position) const { return best_[position / 64] >> position % 64 & 1; }
  uint64_t candidates() const { return candidates_; }

 private:
  // Covers the rounding of sums that are taken in different orders.
  static constexpr double kSlack = 1 + 1e-9;

  static std::vector<float> sizes_of(std::span<const float> values) {
    std::vector<float> sizes(values.size());
    std::ranges::transform(values, sizes.begin(), [](float value) { return std::abs(value); });
    return sizes;
  }

  // Gauss-Jordan elimination, with pivots from the last of the `ranking` down.
  void reduce(const Positions& ranking) {
    const size_t limbs = best_.size();
    by_limb_.resize(limbs * stride());
    for (size_t i = 0; i < k_ * limbs; ++i) by_limb_[i % limbs * stride() + i / limbs] = rows_.from(0)[i];
    std::vector<uint64_t> has_one(k_);
    for (auto column = ranking.rbegin(); pivots_.size() < k_; ++column) {
      const size_t top = pivots_.size();
      const uint64_t* const bits = &by_limb_[*column / 64 * stride()];
      const size_t k = k_;
      for (size_t row = 0, shift = *column % 64; row < k; ++row) has_one[row] = 0 - (bits[row] >> shift & 1);
      size_t found = top;
      while (found < k && has_one[found] == 0) ++found;
      if (found == k) continue;
      has_one[found] = has_one[top];
      has_one[top] = 0;
      for (size_t limb = 0; limb < limbs; ++limb) {
        uint64_t* const all = &by_limb_[limb * stride()];
        const uint64_t pivot = all[found];
        std::swap(all[top], all[found]);
        for (size_t row = 0; row < k; ++row) all[row] ^= pivot & has_one[row];
      }
      pivots_.push_back(*column);
    }
  }

  void sort_rows_by_cost() {
    Positions order = complement({}, k_);
    std::ranges::stable_sort(order, std::greater<>(), [&](size_t row) { return costs_[pivots_[row]]; });
    const std::vector<uint64_t> unsorted = by_limb_;
    const Positions pivots = pivots_;
    for (size_t row = 0; row < k_; ++row) {
      pivots_[row] = pivots[order[row]];
      for (size_t first = 0; first < unsorted.size(); first += stride())
        by_limb_[first + row] = unsorted[first + order[row]];
    }
  }

  void tabulate() {
    for (size_t row = 0; row < k_; ++row) {
      for (size_t limb = 0; limb < best_.size(); ++limb) rows_[row][limb] = by_limb_[limb * stride() + row];
    }
    std::vector<bool> is_pivot(sizes_.size());
    for (const size_t pivot : pivots_) {
      is_pivot[pivot] = true;
      before_row_.push_back(before_row_.back() + costs_[pivot]);
    }
    for (const size_t position : weakest_) {
      if (!is_pivot[position]) cheapest_checks_.push_back(cheapest_checks_.back() + sizes_[position]);
    }
  }

  // Any other codeword differs from the best in d bits. Those where the best agrees with what was received are paid
  // for.
  void bound_by_distance(size_t flips) {
    size_t shared = flips + overruled_;
    for (const uint64_t limb : best_) shared += std::popcount(limb);
    floor_ = 0;
    for (auto position = weakest_.begin(); shared < d_ && position != weakest_.end(); ++position) {
      if (is_flipped(*position) != 0) continue;
      floor_ += sizes_[*position];
      ++shared;
    }
  }

  // Adds `left` flips in the rows below `end`, which grow dearer towards row 0. The flips so far cost `paid`.
  // `first` rises to the lowest row that is affordable, which for a dearer start can only be higher.
  void explore(size_t left, size_t& first, size_t end, double paid) {
    const auto is_affordable = [&](size_t row) {
      return row + 1 >= left && paid + floor_ + (before_row_[row + 1] - before_row_[row + 1 - left]) <=
                                    least_ * kSlack + std::abs(before_row_[k_]) * 1e-12;
    };
    while (first < end && !is_affordable(first)) ++first;
    if (first >= end) return;
    if (left == 1) return weigh_last_flips(first, end, paid);
    if (left > 2) check_for_stop();
    size_t first_of_next = 0;
    for (size_t row = end; row-- > first && is_affordable(row);) {
      push(row);
      explore(left - 1, first_of_next, row, paid + costs_[pivots_[row]]);
      flipped_.pop_back();
    }
  }

  // A candidate costs at least as many of the cheapest checks as it has wrong, and counting those is quick.
  void weigh_last_flips(size_t first, size_t end, double paid) {
    const double spare = least_ * kSlack - paid - costs_[pivots_[end - 1]];
    const size_t most =
        overruled_ + flipped_.size() + (std::ranges::upper_bound(cheapest_checks_, spare) - cheapest_checks_.begin());
    candidates_ += end - first;
    const size_t count =
        list_light_sums(differences_[flipped_.size()], by_limb_.data(), stride(), first, end, most, light_.data());
    for (const size_t row : std::span(light_).first(count)) {
      push(row);
      weigh(differences_[flipped_.size()]);
      flipped_.pop_back();
    }
  }

  void push(size_t row) {
    xor_limbs(differences_[flipped_.size()], rows_[row], differences_[flipped_.size() + 1]);
    flipped_.push_back(row);
  }

  void weigh(std::span<const uint64_t> difference) {
    double cost = 0;
    for (size_t limb = 0; limb < difference.size(); ++limb) {
      for (uint64_t rest = difference[limb]; rest != 0; rest &= rest - 1)
        cost += sizes_[64 * limb + std::countr_zero(rest)];
      if (cost > least_) return;
    }
    if (cost == least_ && !std::ranges::lexicographical_compare(flipped_, best_flips_, std::greater<>())) return;
    least_ = cost;
    best_flips_ = flipped_;
    std::ranges::copy(difference, best_.begin());
  }

  size_t stride() const { return k_ + Row::kLimbs; }

  PackedBits rows_;
  size_t k_;
  size_t d_;
  std::vector<float> sizes_;
  std::vector<double> costs_;  // of a flip: below 0 where it returns to the bit that was received
  size_t overruled_ = 0;       // those of the information set
  Positions weakest_;
  PackedBits differences_;  // one for each number of flips, and then the best
  std::span<uint64_t> best_;
  Positions light_;
  std::vector<uint64_t> by_limb_;  // the rows again
  Positions pivots_;
  Positions flipped_, best_flips_;
  std::vector<double> before_row_{0};       // the costs of the earlier rows' pivots
  std::vector<double> cheapest_checks_{0};  // by their number
  double floor_ = 0;                        // what a candidate costs beyond its flips
  double least_ = std::numeric_limits<double>::infinity();
  uint64_t candidates_ = 1;
};

// With fewer than d erasures the information set avoids them, and it holds no more errors than the word does.
Guarantee osd_guarantee(const Code& code, size_t order) {
  const size_t d = code.distance().at_least();
  if (order == code.shape().k) return Guarantee::up_to(d, Guarantee::Beyond::nearest);
  return {.t = std::min(order, (d - 1) / 2), .d = d};
}

class OrderedStatisticsDecoder : public Decoder, public SlowDecoder {
 public:
  explicit OrderedStatisticsDecoder(OrderedStatistics statistics)
      : Decoder(Traits{.guarantee = osd_guarantee(statistics.code(), statistics.order()),
                       .input = Input::values,
                       .relies_on_soft_input = true,
                       .can_fail = false}),
        statistics_(std::move(statistics)) {}

  std::optional<Word> decode(const Received& received) const override { return statistics_.search(received).word; }

  void decode_batch(const Batch& words, Rows failed) const override {
    correct(words, {.messages = {}, .failed = failed});
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    correct(words, output);
    deliver_words(code, words, output);
  }

  double steps_a_word() const override { return 2000; }

 private:
  // Signs that form a codeword cannot be beaten, so they are the only candidate.
  void correct(const Batch& words, const Output& output) const {
    const Row open = output.wanted & statistics_.code().form().wrong_lanes(words);
    output.failed[0] = Row{};
    count_lanes(output, "candidates", ~open, 1);
    open.for_each_lane([&](size_t lane) {
      check_for_stop();
      const OrderedStatistics::Nearest nearest = statistics_.search(words.received(lane));
      words.set_word(lane, nearest.word);
      output.count("candidates", lane, nearest.candidates);
    });
  }

  OrderedStatistics statistics_;
};

std::unique_ptr<Decoder> make_osd(const Code& code, Arguments& arguments) {
  if (is_shifted(code)) return with_shift_of(code, make_osd(code.unshifted(), arguments));
  return std::make_unique<OrderedStatisticsDecoder>(OrderedStatistics(code, arguments, "order"));
}

const LinearCode& short_binary_code(const Code& code) {
  const LinearCode* linear = as_linear(code);
  if (linear == nullptr || code.shape().q != 2 || code.shape().n > kLongest) {
    refuse(R"("osd" needs a binary linear code of length at most {}, which this {} code is not; use "{}")", kLongest,
           parameters_of(code), code.default_decoder());
  }
  return *linear;
}

}  // namespace

OrderedStatistics::OrderedStatistics(const Code& code, Arguments& arguments, const char* key)
    : code_(short_binary_code(code)),
      generator_(code_.form().generator_matrix()),
      order_(std::min(arguments.count(key), code.shape().k)) {
  const size_t k = code.shape().k;
  if (ball_size(2, k, order_) <= kMostPatterns) return;
  size_t most = 0;
  while (ball_size(2, k, most + 1) <= kMostPatterns) ++most;
  arguments.refuse(key, "{} gives too many patterns on {} message bits; the most is {}", arguments.count(key), k, most);
}

OrderedStatistics::Nearest OrderedStatistics::search(const Received& received, std::span<const float> beliefs) const {
  const Reprocessing best(generator_, code_, received, beliefs, order_);
  Nearest nearest{received.symbols, best.candidates()};
  for (size_t i = 0; i < nearest.word.size(); ++i) nearest.word[i] ^= best.is_flipped(i);
  return nearest;
}

DecoderFamily osd_family() {
  return {{.name = "osd",
           .summary = "Ordered statistics: re-encodes the most reliable information set with every few flips, and "
                      "delivers the nearest result. It never fails.",
           .parameters = {Parameter::integer("order", "most flips in the information set", 0, 32).defaults_to(2)},
           .example = R"({"type": "osd", "order": 2})"},
          make_osd,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
