#include "channels/random_stream.hpp"

#include "channels/philox.hpp"
#include "codes/simd/counting.hpp"
#include "tests/support/random_words.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

uint64_t ones(ConstRows rows) { return count_moments(rows, Row::filled(true)).sum; }

}  // namespace

TEST_CASE("Philox gives the numbers that NumPy's does") {
  const std::array<uint64_t, 4> expected{0xA39B5519339FE354, 0xACEB1228EFC25196, 0xA0A2E3C25AA5F4FC,
                                         0x08D0CFA9332720DF};
  CHECK(philox({1, 2, 3, 4}, {5, 6}) == expected);
}

TEST_CASE("bits are hit with probability p, at every size of p") {
  const double p = GENERATE(0, 1e-6, 1e-4, 0.003, 0.0156, 1.0 / 64, 0.05, 1.0 / 3, 0.5, 0.75, 0.984, 0.99, 1 - 1e-6, 1);
  RandomStream random({.seed = 1});
  std::vector<Row> rows(1000);
  uint64_t hits = 0;
  uint64_t first_row_hits = 0;
  uint64_t last_row_hits = 0;
  for (int call = 0; call < 400; ++call) {
    random.draw(p, rows);
    hits += ones(rows);
    first_row_hits += ones({&rows.front(), 1});
    last_row_hits += ones({&rows.back(), 1});
  }
  check_five_sigma(hits, 400 * rows.size() * kLanes, p);
  check_five_sigma(first_row_hits, 400 * kLanes, p);
  check_five_sigma(last_row_hits, 400 * kLanes, p);
}

// Flips accumulate, so the rows need reading only once; two hits on one bit are too rare to matter.
TEST_CASE("bits are hit with probability p down to 1e-12") {
  const double p = GENERATE(1e-9, 1e-12);
  RandomStream random({.seed = 2});
  std::vector<Row> rows(1 << 19);
  const auto bits = static_cast<double>(rows.size() * kLanes);
  const auto calls = static_cast<size_t>(1000 / (p * bits));
  for (size_t call = 0; call < calls; ++call) random.flip(p, rows);
  check_five_sigma(ones(rows), bits * static_cast<double>(calls), p);
}

TEST_CASE("hits are independent: their number in a lane is binomial, and so are those of neighbouring lanes") {
  const double p = GENERATE(0.01, 0.1);
  RandomStream random({.seed = 3});
  std::vector<Row> rows(40);
  std::vector<Row> digits(6);
  uint64_t heavy = 0;
  uint64_t neighbours = 0;
  const size_t calls = 4000;
  for (size_t call = 0; call < calls; ++call) {
    random.draw(p, rows);
    count_by_lane(rows, digits);
    const Row more_than_two = ~at_most(digits, 2);
    heavy += ones({&more_than_two, 1});
    for (const uint64_t limb : rows[7].limbs) neighbours += std::popcount(limb & limb >> 1 & 0x5555555555555555);
  }
  check_five_sigma(heavy, calls * kLanes, binomial_tail(rows.size(), 2, p));
  check_five_sigma(neighbours, calls * kLanes / 2, p * p);
}

TEST_CASE("a stream is the same on every target, and another for every key") {
  const auto draw = [](const StreamKey& key) {
    RandomStream random(key);
    std::vector<Row> rows(3000);
    random.fill(rows);
    for (const double p : {1e-7, 1e-3, 0.015, 0.3}) random.flip(p, rows);
    return rows;
  };
  const std::vector<Row> expected = draw({1, 2, 3});
  on_every_target([&] { CHECK(draw({1, 2, 3}) == expected); });
  for (const StreamKey key : {StreamKey{0, 2, 3}, StreamKey{1, 0, 3}, StreamKey{1, 2, 0}}) {
    CHECK(draw(key)[0] != expected[0]);
  }
}

TEST_CASE("symbols and numbers are uniform below their bound") {
  const uint32_t q = GENERATE(2, 3, 8, 13);
  RandomStream random({.seed = 4});
  std::vector<Row> rows(width_of(q));
  const Batch batch{.bits = rows, .width = rows.size()};
  std::vector<size_t> symbols(16);
  std::vector<size_t> numbers(16);
  for (int call = 0; call < 200; ++call) {
    random.draw_symbol(q, Row::filled(true), rows);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      ++symbols[batch.symbol(0, lane)];
      ++numbers[random.below(q)];
    }
  }
  for (size_t value = 0; value < 16; ++value) {
    check_five_sigma(symbols[value], 200 * kLanes, value < q ? 1.0 / q : 0);
    check_five_sigma(numbers[value], 200 * kLanes, value < q ? 1.0 / q : 0);
  }
}

}  // namespace fecsim
