#include "codes/decoders/key_equation/cube_search.hpp"

#include "codes/core/scratch.hpp"
#include "codes/simd/cube.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The coefficient of a term in z^j is the sum of z^j over all z whose bits lie within the term's.
LinearMap powers_to_terms(const Field& field, size_t degree, const Word& terms) {
  Word sums(field.q());
  Word image;
  const auto image_of = [&](size_t j) -> WordView {
    for (const Symbol z : terms) sums[z] = field.power(z, j);
    for (Symbol bit = 1; bit < field.q(); bit *= 2) {
      for (const Symbol z : terms) sums[z] ^= (z & bit) != 0 ? sums[z ^ bit] : 0;
    }
    image.clear();
    for (const Symbol z : terms) image.push_back(sums[z]);
    return image;
  };
  return {field, degree + 1, terms.size(), image_of};
}

}  // namespace

std::optional<CubeSearch> CubeSearch::if_cheaper(const Field& field, const Word& points, size_t degree) {
  if (!std::has_single_bit(field.q())) return {};
  const int most_ones = static_cast<int>(std::bit_width(degree + 1)) - 1;
  Word terms;
  for (Symbol z = 0; z < field.q(); ++z) {
    if (std::popcount(z) <= most_ones) terms.push_back(z);
  }
  // In row operations for each bit of a value. A linear map takes about eight inputs in one.
  const size_t m = width_of(field.q());
  const size_t one_value = (degree + 1) * m / 8;
  if (terms.size() * one_value + field.q() * (m / 2 + 3) >= points.size() * one_value) return {};
  return CubeSearch(field, points, degree, std::move(terms));
}

CubeSearch::CubeSearch(const Field& field, const Word& points, size_t degree, Word terms)
    : terms_(std::move(terms)), to_terms_(powers_to_terms(field, degree, terms_)) {
  for (const Symbol point : points) inverses_.push_back(point == 0 ? 0 : field.inverse(point));
}

void CubeSearch::find_roots(const Batch& coefficients, Rows roots) const {
  Scratch scratch;
  const Batch terms = scratch.batch(terms_.size(), coefficients.width);
  to_terms_.apply(coefficients.slice(0, std::min(coefficients.length(), to_terms_.inputs())), terms);
  const Rows cube = scratch.rows(to_terms_.field().q());
  const Rows nonzero = scratch.zero_rows(cube.size());
  for (size_t bit = 0; bit < terms.width; ++bit) {
    std::ranges::fill(cube, Row{});
    for (size_t i = 0; i < terms_.size(); ++i) cube[terms_[i]] = terms.symbol(i)[bit];
    sum_over_subsets(cube);
    or_rows(nonzero, cube, nonzero);
  }
  for (size_t i = 0; i < roots.size(); ++i) roots[i] = ~nonzero[inverses_[i]];
}

}  // namespace fecsim
