#include "codes/algebra/extension.hpp"
#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_algebra.hpp"
#include "codes/algebra/linear_map.hpp"
#include "codes/core/scratch.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

Batch batch_of(const std::vector<Word>& words, const Field& field, Scratch& scratch) {
  const Batch batch = scratch.batch(words[0].size(), field.width());
  batch.set_words(words);
  return batch;
}

std::vector<Word> random_words(SplitMix& random, const Field& field, size_t length) {
  std::vector<Word> words{Word(length, field.q() - 1), Word(length, field.q() / 2)};
  while (words.size() < kLanes) words.push_back(random_word(random, field.q(), length));
  return words;
}

}  // namespace

TEST_CASE("fields have their published polynomials, generators and products") {
  CHECK(Field::of(9).modulus() == Word{2, 2, 1});
  CHECK(Field::of(125).modulus() == Word{3, 3, 0, 1});
  CHECK(Field::of(13).exp(1) == 2);
  CHECK(Field::of(41).exp(1) == 6);
  CHECK(Field::of(256).exp(8) == 0x1D);
  // The field of AES, in which x is not primitive.
  const Field aes(2, {1, 1, 0, 1, 1, 0, 0, 0, 1});
  CHECK(aes.exp(1) == 3);
  CHECK(aes.multiply(0x57, 0x83) == 0xC1);
  CHECK_THROWS_WITH(Field::of(6), mentions("5 and 7"));
  CHECK_THROWS_WITH(Field(2, {1, 0, 1}), mentions("reducible"));
}

TEST_CASE("sums are digit by digit, and products distribute over them") {
  const Field& field = Field::of(GENERATE(2, 3, 4, 9, 49, 243, 65521, 65536, 59049));
  SplitMix random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Word x = random_word(random, field.q(), 3);
    Symbol sum = 0;
    for (size_t unit = 1; unit < field.q(); unit *= field.p()) sum += (x[0] / unit + x[1] / unit) % field.p() * unit;
    REQUIRE(field.add(x[0], x[1]) == sum);
    REQUIRE(field.subtract(sum, x[1]) == x[0]);
    REQUIRE(field.multiply(sum, x[2]) == field.add(field.multiply(x[0], x[2]), field.multiply(x[1], x[2])));
  }
}

TEST_CASE("a subfield keeps its sums and products in the larger field") {
  const auto [small, large] =
      GENERATE(std::pair(2, 8), std::pair(4, 64), std::pair(16, 256), std::pair(9, 729), std::pair(5, 25));
  const Extension fields(Field::of(small), Field::of(large));
  for (Symbol a = 0; a < fields.small().q(); ++a) {
    for (Symbol b = 0; b < fields.small().q(); ++b) {
      REQUIRE(fields.restrict(fields.large().add(fields.embed(a), fields.embed(b))) == fields.small().add(a, b));
      REQUIRE(fields.restrict(fields.large().multiply(fields.embed(a), fields.embed(b))) ==
              fields.small().multiply(a, b));
    }
  }
}

TEST_CASE("arithmetic across lanes equals the tables, in every size of field") {
  const Field& field = Field::of(
      GENERATE(values<size_t>({3, 9, 13, 257, 46349, 65521}), map([](int m) { return size_t{1} << m; }, range(1, 17))));
  SplitMix random(2);
  const std::vector<Word> a = random_words(random, field, 5);
  std::vector<Word> b = random_words(random, field, 5);
  for (Word& word : b) std::ranges::replace(word, 0, 1);
  on_every_target([&] {
    Scratch scratch;
    const Batch left = batch_of(a, field, scratch);
    const Batch right = batch_of(b, field, scratch);
    const Batch results = scratch.batch(11, field.width());
    dot_rows(field, left.bits, right.bits, results.symbol(10));
    subtract_rows(field, left.bits, right.bits, results.slice(5, 5).bits);
    invert_rows(field, right.bits);
    multiply_rows(field, left.bits, right.bits, results.slice(0, 5).bits);
    std::vector<Word> expected(kLanes, Word(11));
    for (size_t lane = 0; lane < kLanes; ++lane) {
      for (size_t i = 0; i < 5; ++i) {
        expected[lane][i] = field.divide(a[lane][i], b[lane][i]);
        expected[lane][5 + i] = field.subtract(a[lane][i], b[lane][i]);
        expected[lane][10] = field.add(expected[lane][10], field.multiply(a[lane][i], b[lane][i]));
      }
    }
    CAPTURE(field.q());
    CHECK((results.words() == expected));
  });
}

TEST_CASE("a linear map on batches is the matrix product, whether or not it keeps its bits") {
  const Field& field = Field::of(GENERATE(2, 3, 8, 27, 256, 1024, 8192, 65521, 65536));
  SplitMix random(3);
  Matrix matrix = random_matrix(random, field.q(), 40, 7);
  for (size_t i = 0; i < matrix.rows(); ++i) matrix[i][0] = field.q() / 2;
  const LinearMap map(
      field, 40, 7, [&](size_t i) { return WordView(matrix[i]); }, GENERATE(1, 30000));
  const std::vector<Word> words = random_words(random, field, GENERATE(40, 13));
  std::vector<Word> expected = words;
  for (Word& word : expected) word = multiply(field, word, matrix);
  on_every_target([&] {
    Scratch scratch;
    const Batch images = scratch.batch(7, field.width());
    map.apply(batch_of(words, field, scratch), images);
    CAPTURE(field.q());
    CHECK((images.words() == expected));
  });
}

}  // namespace fecsim
