#include "codes/core/scratch.hpp"
#include "codes/simd/bit_map.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/lookup.hpp"
#include "codes/simd/transpose.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

uint64_t ones_in_lane(ConstRows rows, size_t lane) {
  return std::ranges::count_if(rows, [&](const Row& row) { return row[lane]; });
}

uint32_t number_in_lane(ConstRows rows, size_t lane) {
  uint32_t number = 0;
  for (const Row& row : rows) number = 2 * number + (row[lane] ? 1 : 0);
  return number;
}

}  // namespace

TEST_CASE("transposing gives each lane the number that its rows spell, and back") {
  SplitMix random(1);
  const std::vector<Row> rows = random_rows(random, GENERATE(0, 1, 7, 16, 17, 32));
  on_every_target([&] {
    PerLane<uint32_t> values;
    rows_to_values(rows, values);
    for (size_t lane = 0; lane < kLanes; ++lane) REQUIRE(values[lane] == number_in_lane(rows, lane));
    std::vector<Row> back(rows.size());
    values_to_rows(values, back);
    CHECK(back == rows);
  });
}

TEST_CASE("counts by lane, and their moments, equal counting bit by bit") {
  SplitMix random(2);
  const std::vector<Row> rows = random_rows(random, GENERATE(0, 1, 2, 7, 8, 9, 64, 1001));
  const Row among = random_rows(random, 1)[0];
  on_every_target([&] {
    std::vector<Row> digits(std::bit_width(rows.size()));
    count_by_lane(rows, digits);
    const Row few = at_most(digits, rows.size() / 2);
    Moments expected;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const uint64_t ones = ones_in_lane(rows, lane);
      REQUIRE(few[lane] == (ones <= rows.size() / 2));
      expected.sum += among[lane] ? ones : 0;
      expected.squares += among[lane] ? ones * ones : 0;
    }
    CHECK(count_moments(rows, among).sum == expected.sum);
    CHECK(count_moments(rows, among).squares == expected.squares);
    CHECK(at_most(digits, 2 * rows.size() + 2) == Row::filled(true));
  });
}

TEST_CASE("the moments of several batches equal counting bit by bit") {
  SplitMix random(2);
  const size_t count = GENERATE(0, 1, 4, 19);
  const size_t batches = GENERATE(1, 5);
  const std::vector<Row> rows = random_rows(random, batches * count);
  Moments expected;
  for (size_t trial = 0; trial < batches * kLanes; ++trial) {
    const uint64_t ones = ones_in_lane(std::span(rows).subspan(trial / kLanes * count, count), trial % kLanes);
    expected.sum += ones;
    expected.squares += ones * ones;
  }
  on_every_target([&] {
    CHECK(count_moments(rows, Row::filled(true), batches).sum == expected.sum);
    CHECK(count_moments(rows, Row::filled(true), batches).squares == expected.squares);
  });
}

TEST_CASE("a bit map, sparse or dense, sums the inputs that its coefficients name") {
  SplitMix random(3);
  const size_t inputs = GENERATE(0, 3, 14, 30, 64, 150, 384, 801);
  const size_t outputs = GENERATE(0, 5, 16, 90);
  const size_t one_in = GENERATE(2, 20);
  const std::vector<Row> in = random_rows(random, inputs);
  std::vector<uint64_t> coefficients((inputs + 63) / 64 * outputs);
  std::vector<Row> expected(outputs);
  for (size_t i = 0; i < inputs; ++i) {
    for (size_t j = 0; j < outputs; ++j) {
      if (random.below(one_in) != 0) continue;
      coefficients[i / 64 * outputs + j] |= uint64_t{1} << i % 64;
      expected[j] ^= in[i];
    }
  }
  const BitMap map(inputs, outputs, coefficients);
  on_every_target([&] {
    std::vector<Row> out = random_rows(random, outputs);
    map.apply(in, out);
    CHECK(out == expected);
  });
}

TEST_CASE("a lookup sets the rows that its table lists") {
  SplitMix random(4);
  const size_t inputs = GENERATE(0, 3, 6, 12);
  const size_t outputs = GENERATE(8, 32, 70);
  const auto row_of = [&](uint32_t index) { return (index * 7 + 3) % outputs; };
  const Lookup lookup(inputs, outputs, [&](uint32_t index) { return Positions{row_of(index)}; });
  const std::vector<Row> in = random_rows(random, inputs);
  std::vector<Row> expected(outputs);
  for (size_t lane = 0; lane < kLanes; ++lane) expected[row_of(number_in_lane(in, lane))].flip(lane);
  on_every_target([&] {
    std::vector<Row> out = random_rows(random, outputs);
    lookup.apply(in, out);
    CHECK(out == expected);
  });
}

TEST_CASE("a batch holds words of any symbol width") {
  SplitMix random(5);
  const size_t width = GENERATE(1, 3, 8, 10, 16, 32);
  std::vector<Word> words;
  for (size_t lane = 0; lane < kLanes; ++lane) words.push_back(random_word(random, uint64_t{1} << width, 37));
  Scratch scratch;
  const Batch batch = scratch.batch(37, width);
  batch.set_words(words);
  CHECK(batch.words() == words);
  CHECK(batch.word(77) == words[77]);
  CHECK(batch.symbol(2)[0][77] == (words[77][2] >> (width - 1) != 0));
}

TEST_CASE("scratch memory keeps its contents while inner scopes take more, and is reused") {
  Scratch outer;
  const Rows kept = outer.zero_rows(1000);
  const auto take_and_fill = [](size_t count) {
    Scratch inner;
    const Rows rows = inner.rows(count);
    std::ranges::fill(rows, Row::filled(true));
    return rows.data();
  };
  const Row* first = take_and_fill(100000);
  take_and_fill(5);
  CHECK(take_and_fill(100000) == first);
  CHECK(std::ranges::none_of(kept, &Row::any));
}

}  // namespace fecsim
