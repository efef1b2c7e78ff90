#include "codes/bounds/size_bounds.hpp"

#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/linear_programme.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace fecsim {
namespace {

using enum Bound;
constexpr std::array kUpperBounds{singleton, plotkin, hamming, elias, johnson, lp};

// -1 where it does not apply.
mpz_class value_of(Bound bound, size_t q, size_t n, size_t d) { return size_bound(bound, q, n, d).value_or(-1); }

void check_upper_bounds_allow(const mpz_class& size, size_t q, size_t n, size_t d) {
  for (const Bound bound : kUpperBounds) {
    CAPTURE(q, n, d, bound);
    CHECK(size <= size_bound(bound, q, n, d).value_or(size));
  }
}

}  // namespace

TEST_CASE("the bounds on A(13, 5) have their textbook values") {
  const std::vector<std::pair<Bound, int>> values{{gilbert, 8}, {singleton, 512}, {plotkin, 96}, {hamming, 89},
                                                  {elias, 162}, {johnson, 77},    {lp, 64},      {grey, 80}};
  for (const auto& [bound, value] : values) CHECK(value_of(bound, 2, 13, 5) == value);
  CHECK(griesmer_k(2, 13, 5) == 6);
  CHECK(varshamov_k(2, 13, 5) == 4);
}

TEST_CASE("the programme is tight for perfect codes and for the Nordstrom-Robinson code") {
  CHECK(value_of(lp, 2, 23, 7) == 4096);
  CHECK(value_of(lp, 3, 11, 5) == 729);
  CHECK(value_of(lp, 3, 40, 3) == exact_power(3, 36));
  CHECK(value_of(lp, 2, 63, 3) == exact_power(2, 57));
  CHECK(value_of(lp, 2, 16, 6) == 256);
}

TEST_CASE("Johnson's bound is tight for the Preparata code") {
  CHECK(value_of(johnson, 2, 64, 6) == exact_power(2, 52));
}

TEST_CASE("the known sizes of the best codes lie between the bounds") {
  const std::vector<std::array<size_t, 4>> known{{2, 8, 3, 20},  {2, 9, 3, 40},  {2, 10, 3, 72},   {2, 11, 3, 144},
                                                 {2, 12, 6, 24}, {2, 17, 8, 36}, {2, 24, 8, 4096}, {2, 21, 10, 42},
                                                 {3, 6, 3, 38},  {4, 6, 4, 64},  {6, 4, 3, 34}};
  for (const auto& [q, n, d, size] : known) {
    CHECK(value_of(gilbert, q, n, d) <= size);
    check_upper_bounds_allow(size, q, n, d);
  }
}

TEST_CASE("no lower bound exceeds an upper one") {
  for (const size_t q : {2, 3, 4, 6, 13, 256}) {
    for (const size_t n : {1, 2, 3, 4, 5, 6, 7, 8, 11, 16, 23, 130}) {
      for (size_t d = 1; d <= n; ++d) {
        const size_t k = varshamov_k(q, n, d).value_or(0);
        CHECK(k <= griesmer_k(q, n, d).value_or(0));
        check_upper_bounds_allow(std::max(value_of(gilbert, q, n, d), exact_power(q, k)), q, n, d);
      }
      CHECK(value_of(gilbert, q, n, 1) == exact_power(q, n));
      CHECK(value_of(plotkin, q, n, n) == q);
    }
  }
}

TEST_CASE("no code beats an upper bound") {
  for (const std::string& sample : code_samples()) {
    const Codec codec = parse_codec(sample);
    const Shape& shape = codec.code->shape();
    const std::optional<size_t> d = codec.code->distance().exact;
    if (!d || shape.words_per_trial != 1 || shape.n > 4096) continue;
    // A changed digit is one arithmetic error, so an AN code has at least its own d in the Hamming metric.
    CAPTURE(sample);
    check_upper_bounds_allow(shape.issued != 0 ? mpz_class(shape.issued) : exact_power(shape.message_q, shape.k),
                             shape.q, shape.n, *d);
  }
}

TEST_CASE("the largest distance is that of a plain scan") {
  for (const Bound bound : {gilbert, singleton, plotkin, hamming, elias, johnson, lp, grey}) {
    for (const size_t q : {2, 3, 6}) {
      for (const size_t n : {1, 2, 3, 6, 7, 12, 17, 71}) {
        std::vector<mpz_class> values;
        for (size_t d = 1; d <= n; ++d) values.push_back(bound == lp && n > 64 ? -1 : value_of(bound, q, n, d));
        for (const mpz_class& value : values) {
          for (const int excess : {0, 1}) {
            const mpz_class size = std::max<mpz_class>(value, 1) + excess;
            size_t d = n;
            while (d > 0 && values[d - 1] < size) --d;
            CAPTURE(bound, q, n, size);
            CHECK(largest_distance(bound, q, n, size).value_or(0) == d);
          }
        }
      }
    }
  }
}

TEST_CASE("a bound that does not apply, or is past its limit, is absent") {
  CHECK_FALSE(size_bound(johnson, 3, 11, 5));
  CHECK_FALSE(size_bound(grey, 2, 24, 8));
  CHECK_FALSE(size_bound(hamming, 2, 5, 6));
  CHECK_FALSE(size_bound(hamming, 1, 5, 3));
  CHECK_FALSE(size_bound(lp, 2, 129, 9));
  CHECK_FALSE(griesmer_k(6, 4, 3));
  CHECK_FALSE(varshamov_k(36, 4, 3));
  CHECK_FALSE(largest_distance(elias, 2, size_t{1} << 20, 4));
}

TEST_CASE("a wrong guess does not change the optimum of a programme") {
  // The least 3x + 2y + 9z with x + y + z >= 1 and 2x >= 1.
  const LinearProgramme programme{.cost = {3, 2, 9}, .rows = {{-1, -1, -1}, {-2, 0, 0}}, .limit = -1};
  const std::vector<mpq_class> optimum{{1, 2}, {1, 2}, 0};
  for (const Vertex& guess : {guess_optimum(programme), Vertex{{0}, {0}}, Vertex{{2}, {0}}}) {
    CHECK(minimise(programme, guess) == optimum);
  }
}

}  // namespace fecsim
