#include "codes/algebra/linear_algebra.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/standards/ldpc.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_graphs.hpp"

namespace fecsim {
namespace {

bool holds(const SparseMatrix& checks, WordView word) {
  for (size_t row = 0; row < checks.rows(); ++row) {
    Symbol sum = 0;
    for (const uint32_t column : checks[row]) sum ^= word[column];
    if (sum != 0) return false;
  }
  return true;
}

// Dense elimination takes the parity from the unsent columns first, and then from the right.
Positions leftmost_by_elimination(const SparseMatrix& checks, const Positions& unsent) {
  Matrix dense(checks.rows(), checks.columns());
  for (size_t row = 0; row < checks.rows(); ++row) {
    for (const uint32_t column : checks[row]) dense[row][column] = 1;
  }
  Positions order = complement(unsent, checks.columns());
  order.insert(order.end(), unsent.begin(), unsent.end());
  std::ranges::reverse(order);
  return complement(row_reduce(Field::binary(), dense, order), checks.columns());
}

}  // namespace

TEST_CASE("any sparse matrix encodes on the information set that dense elimination finds") {
  SplitMix random(1);
  for (size_t round = 0; round < 150; ++round) {
    const size_t n = 4 + random.below(round % 30 == 0 ? 1500 : 60);
    const SparseMatrix checks = random_checks(random, 1 + random.below(n), n, 1 + random.below(6));
    Positions unsent;
    for (size_t column = 0; column < n && round % 2 == 0; column += 1 + random.below(9)) unsent.push_back(column);
    const Positions expected = leftmost_by_elimination(checks, unsent);
    if (expected.empty()) continue;
    CAPTURE(round, n, checks.rows());
    const SparseCode code(checks, unsent);
    REQUIRE(code.information() == expected);
    const Word message = random_word(random, 2, expected.size());
    const Word word = code.encode(message);
    REQUIRE(holds(checks, word));
    REQUIRE(pick(word, expected) == message);
  }
}

// Random bands have stretches that lack rank, and sums of checks that live for many stretches.
TEST_CASE("a band matrix, taken a stretch at a time, has that information set too") {
  SplitMix random(4);
  for (size_t round = 0; round < 12; ++round) {
    const size_t n = 900 + random.below(400);
    const size_t width = 10 + random.below(200);
    std::vector<SparseMatrix::Indices> rows(n / 3 + random.below(n / 2));
    for (size_t row = 0; row < rows.size(); ++row) {
      for (size_t ones = random.below(8); ones > 0; --ones)
        rows[row].push_back(row * (n - width) / rows.size() + random.below(width));
    }
    const SparseMatrix checks(n, std::move(rows));
    const Positions unsent = round % 2 == 0 ? Positions() : Positions{n - 70, n - 9};
    const SparseCode code(checks, unsent);
    CAPTURE(round);
    REQUIRE(code.information() == leftmost_by_elimination(checks, unsent));
    REQUIRE(holds(checks, code.encode(random_word(random, 2, code.shape().k))));
  }
}

TEST_CASE("every code of the standards has the stated dimension, and its message first") {
  SplitMix random(2);
  const auto check = [&](const std::optional<SparseMatrix>& checks, size_t k) {
    REQUIRE(checks);
    const SparseCode code(*checks);
    REQUIRE(code.information() == complement({}, k));
    REQUIRE(holds(*checks, code.encode(random_word(random, 2, k))));
  };
  for (const size_t n : {648, 1296, 1944}) {
    for (const size_t part : {2, 3, 4, 6})
      check(standards::wifi_checks(n, fmt::format("{}/{}", part - 1, part)), n - n / part);
  }
  for (const size_t k : {64, 128, 256}) check(standards::ccsds_telecommand_checks(2 * k, k), k);
  for (const size_t k : {1024, 4096}) {
    for (const size_t part : {1, 2, 4}) check(standards::ccsds_ar4ja_checks(k + k / part, k), k);
  }
  for (const size_t z : {2, 3, 15, 52, 384}) {
    check(standards::nr_checks(1, z), 22 * z);
    check(standards::nr_checks(2, z), 10 * z);
  }
}

TEST_CASE("DVB-S2 has the message lengths of the standard's tables 5a and 5b") {
  struct Frames {
    const char* rate;
    size_t normal_k;
    size_t short_k;
  };
  for (const auto& [rate, normal_k, short_k] : std::vector<Frames>{{"1/4", 16008, 3072},
                                                                   {"1/3", 21408, 5232},
                                                                   {"2/5", 25728, 6312},
                                                                   {"1/2", 32208, 7032},
                                                                   {"3/5", 38688, 9552},
                                                                   {"2/3", 43040, 10632},
                                                                   {"3/4", 48408, 11712},
                                                                   {"4/5", 51648, 12432},
                                                                   {"5/6", 53840, 13152},
                                                                   {"8/9", 57472, 14232},
                                                                   {"9/10", 58192, 0}}) {
    for (const auto& [n, k] : {std::pair(64800, normal_k), std::pair(16200, short_k)}) {
      const std::string code = fmt::format(R"({{"type": "ldpc_dvbs2", "n": {}, "rate": "{}", "bch": true}})", n, rate);
      if (k != 0) CHECK(parse_code(code)->shape().k == k);
    }
  }
}

}  // namespace fecsim
