#include <numeric>

#include "codes/core/scratch.hpp"
#include "codes/decoders/key_equation/cube_search.hpp"
#include "codes/decoders/key_equation/decoder.hpp"
#include "tests/support/contract.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

// The point 0 is among the points whenever all are used, and by chance otherwise.
AlternantChecks random_checks(SplitMix& random, const Extension& fields, size_t n, size_t count) {
  AlternantChecks checks{fields, Word(fields.large().q()), random_word(random, fields.large().q() - 1, n), count};
  for (Symbol& multiplier : checks.multipliers) ++multiplier;
  std::iota(checks.points.begin(), checks.points.end(), 0);
  for (size_t i = 0; i < n; ++i) std::swap(checks.points[i], checks.points[i + random.below(checks.points.size() - i)]);
  checks.points.resize(n);
  return checks;
}

// A sum in the large field is zero exactly if the traces of its multiples by a basis are.
Matrix check_matrix(const AlternantChecks& checks) {
  const Field& field = checks.fields.large();
  const size_t degree = checks.fields.degree();
  Matrix matrix(checks.count * degree, checks.points.size());
  for (size_t i = 0; i < checks.points.size(); ++i) {
    const Word column = checks.column(i);
    for (size_t row = 0; row < matrix.rows(); ++row) {
      Symbol conjugate = field.multiply(column[row / degree], field.exp(static_cast<int64_t>(row % degree)));
      Symbol trace = 0;
      for (size_t j = 0; j < degree; ++j, conjugate = field.power(conjugate, checks.fields.small().q()))
        trace = field.add(trace, conjugate);
      matrix[row][i] = checks.fields.restrict(trace).value();
    }
  }
  return matrix;
}

}  // namespace

TEST_CASE("the key equation decodes random alternant codes to their designed distance, and no further") {
  const auto [small, large, n, count] = GENERATE(table<size_t, size_t, size_t, size_t>(
      {{2, 2, 2, 1},       {4, 4, 4, 2},         {5, 5, 5, 0},          {7, 7, 7, 4},     {8, 8, 8, 5},
       {9, 9, 9, 6},       {13, 13, 7, 2},       {16, 16, 15, 7},       {59, 59, 40, 28}, {256, 256, 256, 9},
       {257, 257, 257, 6}, {1024, 1024, 600, 8}, {65536, 65536, 20, 6}, {2, 16, 16, 3},   {2, 32, 32, 4},
       {2, 512, 300, 10},  {3, 9, 9, 3},         {3, 27, 27, 5},        {4, 16, 16, 4},   {9, 81, 30, 6},
       {2, 1024, 1024, 20}}));
  const size_t more_checks = GENERATE(0, 1);
  CAPTURE(small, large, n, count, more_checks);
  SplitMix random(n + count);
  const AlternantChecks checks = random_checks(random, {Field::of(small), Field::of(large)}, n, count);
  const Matrix generator = SystematicForm::from_checks(checks.fields.small(), check_matrix(checks)).generator_matrix();
  if (generator.rows() <= more_checks) return;
  const LinearCode code(
      SystematicForm::from_generator(checks.fields.small(), generator.top_rows(generator.rows() - more_checks)));
  check_decoder_contract(code, *key_equation_decoder(code, checks));
}

TEST_CASE("the search on the cube finds the roots that Horner's rule finds") {
  const auto [q, degree] = GENERATE(table<size_t, size_t>({{1024, 14}, {2048, 15}, {4096, 9}}));
  const Field& field = Field::of(q);
  Word points(q);
  std::iota(points.begin(), points.end(), 0);
  const std::optional<CubeSearch> search = CubeSearch::if_cheaper(field, points, degree);
  REQUIRE(search);

  SplitMix random(q);
  std::vector<Word> polynomials;
  while (polynomials.size() < 32) polynomials.push_back(random_word(random, q, degree + 1));
  Scratch scratch;
  const Batch coefficients = scratch.batch(degree + 1, width_of(q));
  coefficients.set_words(polynomials);
  const Rows roots = scratch.rows(q);
  search->find_roots(coefficients, roots);
  size_t found = 0;
  size_t mistaken = 0;
  for (size_t lane = 0; lane < polynomials.size(); ++lane) {
    for (const Symbol point : points) {
      Symbol value = 0;
      for (size_t j = degree + 1; j-- > 0;)
        value = field.add(field.multiply(value, point == 0 ? 0 : field.inverse(point)), polynomials[lane][j]);
      found += value == 0;
      mistaken += roots[point][lane] != (value == 0);
    }
  }
  CHECK(found > 0);
  CHECK(mistaken == 0);
}

}  // namespace fecsim
