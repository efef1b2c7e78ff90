#include "codes/analysis/codewords.hpp"
#include "codes/analysis/coset_table.hpp"
#include "codes/analysis/information_set.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/analysis/weights.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

LinearCode random_code(SplitMix& random, const Field& field, size_t n, size_t k) {
  return LinearCode(SystematicForm::from_generator(field, random_matrix(random, field.q(), k, n)));
}

size_t distance_to(const Received& received, const Matrix& codewords) {
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < codewords.rows(); ++i) least = std::min(least, count_errors(received, codewords[i]));
  return least;
}

}  // namespace

TEST_CASE("weight distributions, direct or through the dual, equal a count over all codewords") {
  SplitMix random(GENERATE(1, 2, 3));
  const auto [n, k] = GENERATE(std::pair(16, 5), std::pair(16, 11), std::pair(9, 9), std::pair(80, 6));
  const LinearCode code = random_code(random, Field::binary(), n, k);
  const Matrix codewords = all_codewords(code);
  std::vector<mpz_class> expected(n + 1);
  for (size_t i = 0; i < codewords.rows(); ++i) ++expected[weight(codewords[i])];
  CHECK(weight_distribution(code, n) == expected);
}

TEST_CASE("information sets find the distance that listing the code finds") {
  SplitMix random(GENERATE(range(1, 6)));
  const auto [n, k] = GENERATE(std::pair(40, 20), std::pair(45, 19), std::pair(50, 20), std::pair(41, 21));
  const LinearCode code = random_code(random, Field::binary(), n, k);
  const DistanceRange listed = minimum_distance(code);
  const DistanceRange searched = minimum_distance(code, weight_distribution_cost(code) - 1);
  REQUIRE(listed.settled());
  CHECK(searched.least == listed.least);
  CHECK(searched.most == listed.most);

  const DistanceRange hurried = minimum_distance(code, 4e4);
  CHECK(hurried.least <= listed.least);
  CHECK(hurried.most >= listed.most);
}

TEST_CASE("information sets find a nearest codeword, whatever is erased") {
  SplitMix random(GENERATE(range(1, 4)));
  const auto [n, k] = GENERATE(std::pair(12, 9), std::pair(21, 8), std::pair(90, 7));
  const LinearCode code = random_code(random, Field::binary(), n, k);
  const Matrix codewords = all_codewords(code);
  for (int erasures = 0; erasures <= n; ++erasures) {
    const Received received = damaged(random, random_word(random, 2, n), 2, 0, erasures);
    const InformationSets sets(code.field(), code.form().generator_matrix(), complement(received.erasures, n));
    const std::optional<Neighbour> nearest = sets.nearest(received.symbols, n, 0);
    REQUIRE(nearest);
    CHECK(weight(code.form().syndrome(nearest->codeword)) == 0);
    CHECK(count_errors(received, nearest->codeword) == distance_to(received, codewords));
  }
}

TEST_CASE("over larger alphabets, weights, distances and nearest words equal those of a listing") {
  const size_t q = GENERATE(3, 4, 5, 8, 9);
  const auto [n, k] = GENERATE(std::pair(6, 4), std::pair(9, 4), std::pair(12, 3));
  CAPTURE(q, n, k);
  SplitMix random(q + n);
  const LinearCode code = random_code(random, Field::of(q), n, k);
  const Matrix codewords = all_codewords(code);
  std::vector<mpz_class> expected(n + 1);
  size_t d = n;
  for (size_t i = 0; i < codewords.rows(); ++i) {
    ++expected[weight(codewords[i])];
    if (i > 0) d = std::min(d, weight(codewords[i]));
  }
  CHECK(weight_distribution(code, n) == expected);
  CHECK(minimum_distance(code).least == d);
  const DistanceRange searched = minimum_distance(code, weight_distribution_cost(code) - 1);
  CHECK((searched.least <= d && d <= searched.most));

  for (int erasures = 0; erasures <= n; ++erasures) {
    const Received received = damaged(random, random_word(random, q, n), q, 0, erasures);
    const InformationSets sets(code.field(), code.form().generator_matrix(), complement(received.erasures, n));
    const std::optional<Neighbour> nearest = sets.nearest(received.symbols, n, 0);
    REQUIRE(nearest);
    CHECK(weight(code.form().syndrome(nearest->codeword)) == 0);
    CHECK(count_errors(received, nearest->codeword) == distance_to(received, codewords));
  }
}

TEST_CASE("coset weights equal the distances of all words from the code") {
  SplitMix random(GENERATE(1, 2, 3));
  const auto [q, n, k] = GENERATE(table<size_t, size_t, size_t>({{2, 12, 4}, {3, 7, 3}, {4, 6, 2}, {9, 4, 1}}));
  const LinearCode code = random_code(random, Field::of(q), n, k);
  const Matrix codewords = all_codewords(code);
  std::vector<uint64_t> expected(13);
  Word word(n);
  do {
    ++expected[distance_to({word}, codewords)];
  } while (next_word(word, q));
  std::erase(expected, 0);
  for (uint64_t& count : expected) count /= codewords.rows();
  CHECK(CosetTable(code, SIZE_MAX).weights() == expected);
}

}  // namespace fecsim
