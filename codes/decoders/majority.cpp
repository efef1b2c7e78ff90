// The decoder that takes votes.
#include "codes/decoders/majority.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/reed_muller.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/family.hpp"
#include "codes/core/row.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/cube.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// Counting votes for a bit, in every lane.
struct Poll {
  Row ones;  // more votes for 1 than for 0
  Row tied;
};

// `abstentions` has a row for each vote, or none.
// A vote for 1 scores two and an abstention one, so a tie scores the number of votes.
Poll poll(ConstRows votes, ConstRows abstentions) {
  const size_t count = votes.size();
  Scratch scratch;
  const Rows score = scratch.rows(std::bit_width(count) + 1);
  if (abstentions.empty()) {
    score[0] = Row{};
    count_by_lane(votes, score.subspan(1));
  } else {
    const Rows points = scratch.rows(2 * count);
    and_not_rows(votes, abstentions, points.first(count));
    or_rows(votes, abstentions, points.last(count));
    count_by_lane(points, score);
  }
  const Row no_majority = at_most(score, count);
  return {.ones = ~no_majority, .tied = no_majority & ~at_most(score, count - 1)};
}

// Reed's multistep majority decoding.
// Summed over a subcube that spans the variables of a monomial of the top degree, a word gives that monomial's
// coefficient. The subcubes are disjoint and number at least d, so they vote. Then that degree is taken off the word.

// A word, and its erasures, summed along the variables of `monomial`.
struct Folded {
  ConstRows sums;
  ConstRows erased;
  size_t monomial = 0;
};

// Finds the coefficient of each monomial that has `more` further variables, all below `below`, and returns the lanes
// with a tie. Taking the variables from the top keeps the numbers of the others, and lets monomials share their sums.
Row find_coefficients(const Folded& folded, size_t more, size_t below, Rows coefficients) {
  if (more == 0) {
    const Poll result = poll(folded.sums, folded.erased);
    coefficients[folded.monomial] = result.ones;
    return result.tied;
  }
  Scratch scratch;
  const Rows sums = scratch.rows(folded.sums.size() / 2);
  const Rows erased = scratch.rows(folded.erased.size() / 2);
  Row tied{};
  for (size_t variable = more - 1; variable < below; ++variable) {
    xor_along(variable, folded.sums, sums);
    if (!erased.empty()) or_along(variable, folded.erased, erased);
    tied |=
        find_coefficients({sums, erased, folded.monomial | size_t{1} << variable}, more - 1, variable, coefficients);
  }
  return tied;
}

class ReedDecoder : public InPlaceDecoder {
 public:
  explicit ReedDecoder(const ReedMullerCode& code)
      : InPlaceDecoder(code.shape(),
                       {.guarantee = Guarantee::up_to(code.distance().at_least(), Guarantee::Beyond::unknown),
                        .sees_only_errors = true}),
        code_(code) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Rows rest = scratch.copy_of(words.bits);
    const Rows terms = scratch.rows(rest.size());
    failed[0] = Row{};
    for (size_t degree = code_.r() + 1; degree-- > 0;) {
      std::ranges::fill(terms, Row{});
      failed[0] |= find_coefficients({rest, words.erased}, degree, code_.m(), terms);
      sum_over_subsets(terms);
      xor_rows(rest, terms, rest);
    }
    xor_rows(words.bits, rest, rest);
    copy_lanes(~failed[0], rest, words.bits);
  }

 private:
  const ReedMullerCode& code_;
};

const ReedMullerCode* as_binary_reed_muller(const Code& code) {
  return code.shape().q == 2 ? dynamic_cast<const ReedMullerCode*>(&code) : nullptr;
}

// One-step threshold decoding.
// An error or an erasure spoils at most one estimate of a symbol, so v estimates outvote 2 e + s < v.

// The value that more than half of the votes have, if any, has the majority in each of its bits. Returns the lanes
// in which there is none.
Row elect(const Batch& votes, Rows winner) {
  if (votes.width == 1) {
    const Poll result = poll(votes.bits, votes.erased);
    winner[0] = result.ones;
    return result.tied;
  }
  Scratch scratch;
  const Rows plane = scratch.rows(votes.length());
  const Rows against = scratch.zero_rows(votes.length());
  for (size_t bit = 0; bit < votes.width; ++bit) {
    for (size_t v = 0; v < plane.size(); ++v) plane[v] = votes.symbol(v)[bit];
    winner[bit] = poll(plane, votes.erased).ones;
    for (size_t v = 0; v < plane.size(); ++v) against[v] |= plane[v] ^ winner[bit];
  }
  const Poll dissent = poll(against, votes.erased);
  const Row undecided = dissent.ones | dissent.tied;
  // The bits of several symbols may spell one that is not in the field.
  for (Row& bit : winner) bit &= ~undecided;
  return undecided;
}

class ThresholdDecoder : public InPlaceDecoder {
 public:
  ThresholdDecoder(const LinearCode& code, std::vector<Votes> estimates)
      : InPlaceDecoder(code.shape(), {.guarantee = Guarantee::up_to(fewest(estimates), Guarantee::Beyond::unknown),
                                      .sees_only_errors = true}),
        code_(code),
        estimates_(std::move(estimates)) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch information = scratch.batch(code_.shape().k, words.width);
    const Batch codewords = scratch.batch(code_.shape().n, words.width);
    failed[0] = Row{};
    for (size_t i = 0; i < estimates_.size(); ++i) failed[0] |= vote(estimates_[i], words, information.symbol(i));
    code_.form().encode_batch(information, codewords);
    copy_lanes(~failed[0], codewords.bits, words.bits);
  }

 private:
  Row vote(const Votes& estimates, const Batch& words, Rows winner) const {
    Scratch scratch;
    const Batch votes{.bits = scratch.rows(estimates.size() * words.width),
                      .width = words.width,
                      .erased = scratch.zero_rows(words.erased.empty() ? 0 : estimates.size())};
    for (size_t v = 0; v < estimates.size(); ++v) {
      evaluate(estimates[v], words, votes.symbol(v));
      if (words.erased.empty()) continue;
      for (const size_t position : estimates[v].positions) votes.erased[v] |= words.erased[position];
    }
    return elect(votes, winner);
  }

  void evaluate(const Vote& estimate, const Batch& words, Rows value) const {
    if (words.width == 1) {
      Row sum{};
      for (const size_t position : estimate.positions) sum ^= words.bits[position];
      value[0] = sum;
      return;
    }
    Scratch scratch;
    const Batch symbols = scratch.batch(estimate.positions.size(), words.width);
    const Batch factors = scratch.batch(estimate.positions.size(), words.width);
    gather(words, estimate.positions, symbols);
    for (size_t j = 0; j < estimate.factors.size(); ++j) set_in_every_lane(estimate.factors[j], factors.symbol(j));
    if (estimate.factors.empty()) return set_in_every_lane(0, value);
    dot_rows(code_.field(), factors.bits, symbols.bits, value);
  }

  const LinearCode& code_;
  std::vector<Votes> estimates_;
};

std::unique_ptr<Decoder> make_majority(const Code& code, Arguments& arguments) {
  if (is_shifted(code)) return with_shift_of(code, make_majority(code.unshifted(), arguments));
  if (const ReedMullerCode* reed_muller = as_binary_reed_muller(code))
    return std::make_unique<ReedDecoder>(*reed_muller);
  const LinearCode* linear = as_linear(code);
  if (linear == nullptr) {
    refuse(R"("majority" needs parity checks, and this {} code is not linear; use "{}")", parameters_of(code),
           code.default_decoder());
  }
  std::vector<Votes> estimates = orthogonal_estimates(*linear);
  const size_t votes = fewest(estimates);
  if (votes < std::min<size_t>(3, code.distance().exact.value_or(3))) {
    refuse(R"("majority" needs 2 orthogonal checks on each information symbol to correct an error, and on one )"
           R"(of this {} code's the search found {}; use "{}")",
           parameters_of(code), votes - 1, code.default_decoder());
  }
  return threshold_decoder(*linear, std::move(estimates));
}

}  // namespace

std::optional<Algorithm> by_reeds_votes(const Code& code, const Guarantee& guarantee) {
  const ReedMullerCode* reed_muller = as_binary_reed_muller(code);
  if (reed_muller == nullptr || guarantee.beyond != Guarantee::Beyond::fails) return std::nullopt;
  const size_t m = reed_muller->m();
  double cost = 1500;
  for (size_t degree = 0; degree <= reed_muller->r(); ++degree)
    cost += sphere_size(2, m, degree) * (8 * word_count(2, m - degree) + 100) + static_cast<double>(m << m);
  return Algorithm{cost, [=] { return restrict_to(guarantee, std::make_unique<ReedDecoder>(*reed_muller)); }};
}

std::unique_ptr<Decoder> threshold_decoder(const LinearCode& code, std::vector<Votes> estimates) {
  return std::make_unique<ThresholdDecoder>(code, std::move(estimates));
}

DecoderFamily majority_family() {
  return {{.name = "majority",
           .summary = "Takes votes: in Reed's steps for binary Reed-Muller and Hadamard codes, and otherwise in one "
                      "step on orthogonal checks. Erased votes abstain, and it fails where there is no majority.",
           .parameters = {},
           .example = R"("majority")"},
          make_majority,
          /*needs_no_structure=*/true,
          /*gains_by_structure=*/true};
}

}  // namespace fecsim
