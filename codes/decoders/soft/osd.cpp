// Ordered-statistics decoding (Fossorier and Lin): re-encode the most reliable information set, with every pattern
// of up to `order` flips in it, and keep the best.
#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/family.hpp"
#include "codes/core/kernels/rows.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongest = 2048;
constexpr double kMostPatterns = 1e8;

// The work on one word. A candidate is held as its difference from the received bits.
class Reprocessing {
 public:
  Reprocessing(PackedBits generator, size_t k, const Received& received, size_t order)
      : rows_(std::move(generator)),
        sizes_(reliabilities(received, 1)),
        order_(order),
        differences_(order + 2, sizes_.size()) {
    reduce(k);
    differences_.set(0, received.symbols);
    for (size_t row = 0; row < k; ++row) {
      if (received.symbols[pivots_[row]] != 0) xor_limbs(differences_[0], rows_[row], differences_[0]);
    }
    explore(0, k, 0);
  }

  Symbol is_flipped(size_t position) const { return differences_.at(order_ + 1, position); }

 private:
  // Gauss-Jordan elimination, with pivots from the most reliable position down.
  void reduce(size_t k) {
    for (Positions left = least_first(sizes_); pivots_.size() < k; left.pop_back()) {
      const size_t column = left.back();
      const size_t top = pivots_.size();
      size_t row = top;
      while (row < k && rows_.at(row, column) == 0) ++row;
      if (row == k) continue;
      if (row != top) xor_limbs(rows_[top], rows_[row], rows_[top]);
      for (size_t other = 0; other < k; ++other) {
        const uint64_t has_one = other == top ? 0 : 0 - uint64_t{rows_.at(other, column)};
        for (size_t limb = 0; limb < rows_[top].size(); ++limb) rows_[other][limb] ^= rows_[top][limb] & has_one;
      }
      pivots_.push_back(column);
    }
  }

  // Weighs the candidate that has `flips` flips, and goes on to those that also flip rows below `end`. The flipped
  // pivots alone cost `paid`, and they grow dearer towards row 0, so the search stops where none can win.
  void explore(size_t flips, size_t end, double paid) {
    weigh(differences_[flips]);
    if (flips == order_) return;
    if (flips + 2 <= order_) check_for_stop();
    for (size_t row = end; row-- > 0 && paid + sizes_[pivots_[row]] < least_;) {
      xor_limbs(differences_[flips], rows_[row], differences_[flips + 1]);
      explore(flips + 1, row, paid + sizes_[pivots_[row]]);
    }
  }

  void weigh(std::span<const uint64_t> difference) {
    double discrepancy = 0;
    for (size_t limb = 0; limb < difference.size(); ++limb) {
      for (uint64_t rest = difference[limb]; rest != 0; rest &= rest - 1) {
        discrepancy += sizes_[64 * limb + std::countr_zero(rest)];
        if (discrepancy >= least_) return;
      }
    }
    least_ = discrepancy;
    std::ranges::copy(difference, differences_[order_ + 1].begin());
  }

  PackedBits rows_;
  std::vector<float> sizes_;
  size_t order_;
  PackedBits differences_;  // one for each number of flips, and then the best
  Positions pivots_;
  double least_ = std::numeric_limits<double>::infinity();
};

// With fewer than d erasures the information set avoids them, and it holds no more errors than the word does.
Guarantee osd_guarantee(const Code& code, size_t order) {
  const size_t d = code.distance().at_least();
  if (order == code.shape().k) return Guarantee::up_to(d, Guarantee::Beyond::nearest);
  return {.t = std::min(order, (d - 1) / 2), .d = d};
}

class OrderedStatisticsDecoder : public Decoder {
 public:
  OrderedStatisticsDecoder(const LinearCode& code, size_t order)
      : Decoder(osd_guarantee(code, order)), code_(code), generator_(code.form().generator_matrix()), order_(order) {}

  std::optional<Word> decode(const Received& received) const override {
    const Reprocessing best(generator_, code_.shape().k, received, order_);
    Word word = received.symbols;
    for (size_t i = 0; i < word.size(); ++i) word[i] ^= best.is_flipped(i);
    return word;
  }

  // Signs that form a codeword cannot be beaten.
  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch syndromes = scratch.batch(code_.redundancy(), 1);
    code_.form().syndrome_batch({.bits = words.bits}, syndromes);
    failed[0] = decode_lanes(words, or_all(syndromes.bits));
  }

  Input input() const override { return Input::values; }
  bool relies_on_soft_input() const override { return true; }

 private:
  const LinearCode& code_;
  PackedBits generator_;
  size_t order_;
};

std::unique_ptr<Decoder> make_osd(const Code& code, Arguments& arguments) {
  if (is_shifted(code)) return with_shift_of(code, make_osd(code.unshifted(), arguments));
  const LinearCode* linear = as_linear(code);
  const Shape& shape = code.shape();
  if (linear == nullptr || shape.q != 2 || shape.n > kLongest) {
    refuse(R"("osd" needs a binary linear code of length at most {}, which this {} code is not; use "{}")", kLongest,
           parameters_of(code), code.default_decoder());
  }
  const size_t order = std::min(arguments.count("order"), shape.k);
  if (ball_size(2, shape.k, order) > kMostPatterns) {
    size_t most = 0;
    while (ball_size(2, shape.k, most + 1) <= kMostPatterns) ++most;
    arguments.refuse("order", "{} gives too many patterns on {} message bits; the most is {}", arguments.count("order"),
                     shape.k, most);
  }
  return std::make_unique<OrderedStatisticsDecoder>(*linear, order);
}

}  // namespace

DecoderFamily osd_family() {
  return {{.name = "osd",
           .summary = "Ordered statistics: re-encodes the most reliable information set with every few flips, and "
                      "delivers the nearest result. It never fails.",
           .parameters = {Parameter::integer("order", "most flips in the information set", 0, 32).defaults_to(2)},
           .example = R"({"type": "osd", "order": 2})"},
          make_osd};
}

}  // namespace fecsim
