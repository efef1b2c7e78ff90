// Summed over a subcube that spans the variables of a monomial of the top degree, a word gives that monomial's
// coefficient. The subcubes are disjoint and number at least d, so they vote. Then that degree is taken off the word.
#include "codes/decoders/majority/reed.hpp"

#include "codes/algebra/reed_muller.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/majority/poll.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/cube.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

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

}  // namespace

std::unique_ptr<Decoder> reed_decoder(const Code& code) {
  const ReedMullerCode* reed_muller = as_binary_reed_muller(code);
  return reed_muller != nullptr ? std::make_unique<ReedDecoder>(*reed_muller) : nullptr;
}

std::optional<Algorithm> by_reeds_votes(const Code& code, const Guarantee& guarantee) {
  const ReedMullerCode* reed_muller = as_binary_reed_muller(code);
  if (reed_muller == nullptr || guarantee.beyond != Guarantee::Beyond::fails) return std::nullopt;
  const size_t m = reed_muller->m();
  double cost = 1500;
  for (size_t degree = 0; degree <= reed_muller->r(); ++degree)
    cost += sphere_size(2, m, degree) * (8 * word_count(2, m - degree) + 100) + static_cast<double>(m << m);
  return Algorithm{cost, [&code, guarantee] { return restrict_to(guarantee, reed_decoder(code)); }};
}

}  // namespace fecsim
