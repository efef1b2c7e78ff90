// Ordered-statistics decoding (Fossorier and Lin): re-encode the most reliable information set, with every pattern
// of up to `order` flips in it, and keep the best.
#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/code.hpp"
#include "codes/core/count_lanes.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/grand/guessing_kernel.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongest = 2048;
constexpr double kMostPatterns = 1e8;

// Finds the nearest codeword that differs from the received bits in at most `order` of the most reliable information
// set. Of equals it takes the one whose flips, listed from the least reliable, come first.
//
// A candidate is held as its difference from the received bits, and costs the sizes of those. The search goes by the
// number of flips, so that a good candidate is known early, and skips only what a lower bound on the cost rules out.
class Reprocessing {
 public:
  Reprocessing(PackedBits generator, const Code& code, const Received& received, size_t order)
      : rows_(std::move(generator)),
        k_(code.shape().k),
        d_(code.distance().at_least()),
        sizes_(reliabilities(received, 1)),
        weakest_(least_first(sizes_)),
        differences_(order + 2, sizes_.size()),
        best_(differences_[order + 1]),
        light_(k_) {
    reduce();
    tabulate();
    differences_.set(0, received.symbols);
    for (size_t row = 0; row < k_; ++row) {
      if (received.symbols[pivots_[row]] != 0) xor_limbs(differences_[0], rows_[row], differences_[0]);
    }
    weigh(differences_[0]);
    for (size_t flips = 1; flips <= order; ++flips) {
      bound_by_distance(flips);
      size_t first = 0;
      explore(flips, first, k_, 0);
    }
  }

  Symbol is_flipped(size_t position) const { return best_[position / 64] >> position % 64 & 1; }
  // The codewords that were formed and compared with the received bits.
  uint64_t candidates() const { return candidates_; }

 private:
  // Covers the rounding of sums that are taken in different orders.
  static constexpr double kSlack = 1 + 1e-9;

  // Gauss-Jordan elimination, with pivots from the most reliable position down.
  void reduce() {
    const size_t limbs = best_.size();
    by_limb_.resize(limbs * stride());
    for (size_t i = 0; i < k_ * limbs; ++i) by_limb_[i % limbs * stride() + i / limbs] = rows_.from(0)[i];
    std::vector<uint64_t> has_one(k_);
    for (auto column = weakest_.rbegin(); pivots_.size() < k_; ++column) {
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
    for (size_t row = 0; row < k_; ++row) {
      for (size_t limb = 0; limb < limbs; ++limb) rows_[row][limb] = by_limb_[limb * stride() + row];
    }
  }

  void tabulate() {
    std::vector<bool> is_pivot(sizes_.size());
    for (const size_t pivot : pivots_) {
      is_pivot[pivot] = true;
      before_row_.push_back(before_row_.back() + sizes_[pivot]);
    }
    for (const size_t position : weakest_) {
      if (!is_pivot[position]) cheapest_checks_.push_back(cheapest_checks_.back() + sizes_[position]);
    }
  }

  // Any other codeword differs from the best in d bits. Those where the best agrees with what was received are paid
  // for.
  void bound_by_distance(size_t flips) {
    size_t shared = flips;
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
                                    least_ * kSlack + before_row_[k_] * 1e-12;
    };
    while (first < end && !is_affordable(first)) ++first;
    if (first >= end) return;
    if (left == 1) return weigh_last_flips(first, end, paid);
    if (left > 2) check_for_stop();
    size_t first_of_next = 0;
    for (size_t row = end; row-- > first && is_affordable(row);) {
      push(row);
      explore(left - 1, first_of_next, row, paid + sizes_[pivots_[row]]);
      flipped_.pop_back();
    }
  }

  // A candidate costs at least as many of the cheapest checks as it has wrong, and counting those is quick.
  void weigh_last_flips(size_t first, size_t end, double paid) {
    const double spare = least_ * kSlack - paid - sizes_[pivots_[end - 1]];
    const size_t most =
        flipped_.size() + (std::ranges::upper_bound(cheapest_checks_, spare) - cheapest_checks_.begin());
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
  Positions weakest_;
  PackedBits differences_;  // one for each number of flips, and then the best
  std::span<uint64_t> best_;
  Positions light_;
  std::vector<uint64_t> by_limb_;  // the rows again
  Positions pivots_;
  Positions flipped_, best_flips_;
  std::vector<double> before_row_{0};       // the sizes of the earlier rows' pivots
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

class OrderedStatisticsDecoder : public Decoder {
 public:
  OrderedStatisticsDecoder(const LinearCode& code, size_t order)
      : Decoder(Traits{.guarantee = osd_guarantee(code, order),
                       .input = Input::values,
                       .relies_on_soft_input = true,
                       .can_fail = false}),
        code_(code),
        generator_(code.form().generator_matrix()),
        order_(order) {}

  std::optional<Word> decode(const Received& received) const override {
    const Reprocessing best(generator_, code_, received, order_);
    Word word = received.symbols;
    for (size_t i = 0; i < word.size(); ++i) word[i] ^= best.is_flipped(i);
    return word;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    correct(words, {.messages = {}, .failed = failed});
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    correct(words, output);
    deliver_words(code, words, output);
  }

 private:
  // Signs that form a codeword cannot be beaten, so they are the only candidate.
  void correct(const Batch& words, const Output& output) const {
    const Row open = output.wanted & code_.form().wrong_lanes(words);
    output.failed[0] = Row{};
    count_lanes(output, "candidates", ~open, 1);
    open.for_each_lane([&](size_t lane) {
      check_for_stop();
      const Reprocessing best(generator_, code_, words.received(lane), order_);
      for (size_t i = 0; i < words.bits.size(); ++i)
        words.bits[i].limbs[lane / 64] ^= uint64_t{best.is_flipped(i)} << lane % 64;
      output.count("candidates", lane, best.candidates());
    });
  }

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
          make_osd,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
