#include "codes/analysis/arithmetic.hpp"

#include <fmt/format.h>

#include <numeric>

#include "codes/analysis/residue_leaders.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {
namespace {

struct Ring {
  size_t radix;
  size_t n;
  bool negacyclic;
  size_t modulus;
};

std::vector<Ring> small_rings() {
  std::vector<Ring> rings;
  for (const size_t radix : {2, 3, 4, 5, 10}) {
    for (size_t n = 1, power = radix; power <= 1024; ++n, power *= radix) {
      rings.push_back({radix, n, true, power + 1});
      if (power > 2) rings.push_back({radix, n, false, power - 1});
    }
  }
  return rings;
}

// Breadth-first, from all multiples of `a`.
std::vector<size_t> distances_from_multiples(const Ring& ring, size_t a) {
  std::vector<size_t> distances(ring.modulus, SIZE_MAX);
  std::vector<size_t> queue;
  const auto reach = [&](size_t x, size_t distance) {
    if (distances[x] == SIZE_MAX) queue.push_back(x);
    distances[x] = std::min(distances[x], distance);
  };
  for (size_t x = 0; x < ring.modulus; x += a) reach(x, 0);
  for (size_t at = 0; at < ring.modulus; ++at) {
    const size_t x = queue[at];
    for (size_t i = 0, power = 1; i < ring.n; ++i, power *= ring.radix) {
      for (size_t c = 1; c < ring.radix; ++c) {
        reach((x + c * power) % ring.modulus, distances[x] + 1);
        reach((x + ring.modulus - c * power) % ring.modulus, distances[x] + 1);
      }
    }
  }
  return distances;
}

Word digits_of(const Ring& ring, size_t x) {
  Word word(ring.n + (ring.negacyclic ? 1 : 0));
  for (size_t i = word.size(); i-- > 0; x /= ring.radix) word[i] = x % ring.radix;
  return word;
}

}  // namespace

TEST_CASE("every spelling of a number has the arithmetic weight that breadth-first search finds") {
  for (const Ring& small : small_rings()) {
    const DigitRing ring({.q = small.radix,
                          .n = small.n,
                          .metric = small.negacyclic ? Metric::negacyclic_arithmetic : Metric::cyclic_arithmetic});
    const std::vector<size_t> weights = distances_from_multiples(small, small.modulus);
    for (size_t x = 0; x < (small.negacyclic ? (small.modulus - 1) * small.radix : small.modulus + 1); ++x) {
      CAPTURE(small.radix, small.modulus, x);
      const DigitRing::Terms terms = ring.terms_of(digits_of(small, x));
      REQUIRE(ring.weight(terms) == weights[x % small.modulus]);
      REQUIRE(ring.word_of(terms) == digits_of(small, x % small.modulus));
    }
  }
}

TEST_CASE("every small AN code has the words, weights, distance and covering radius of brute force") {
  for (const Ring& ring : small_rings()) {
    const std::vector<size_t> weight_of = distances_from_multiples(ring, ring.modulus);
    for (size_t a = 2; a < ring.modulus; ++a) {
      if (ring.modulus % a != 0) continue;
      CAPTURE(ring.radix, ring.modulus, a);
      const ArithmeticCode code(ring.radix, ring.n, ring.negacyclic, ring.modulus / a);
      std::vector<mpz_class> weights(ring.n + 1);
      size_t d = ring.n;
      for (size_t x = 0; x < ring.modulus; x += a) {
        REQUIRE(code.codeword(x / a) == digits_of(ring, x));
        ++weights[weight_of[x]];
        if (x > 0) d = std::min(d, weight_of[x]);
      }
      Budget budget = Budget::unlimited();
      const Report report = arithmetic_report(code, budget);
      const size_t radius = std::ranges::max(distances_from_multiples(ring, a));
      REQUIRE(report.weights == weights);
      REQUIRE(report.distance.value() == d);
      REQUIRE(report.covering_radius.value() == radius);
      REQUIRE(report.perfect == (2 * radius + 1 == d));

      ResidueLeaders leaders(code);
      while (!leaders.distance().settled()) REQUIRE(leaders.grow(budget));
      REQUIRE(leaders.distance().least == d);
    }
  }
}

TEST_CASE("a Chen-Chien-Liu code has distance min(a, b)") {
  for (const size_t radix : {2, 3, 4, 5, 10}) {
    for (size_t a = 2; a < 9; ++a) {
      for (size_t b = a + 1; std::pow(radix, a + b - 1) <= 1e6; ++b) {
        if (std::gcd(a, b) != 1) continue;
        CAPTURE(radix, a, b);
        const auto code = parse_code(fmt::format("chen_chien_liu:a={},b={},radix={}", a, b, radix));
        CHECK(arithmetic_distance(*as_arithmetic(*code)).value() == code->distance().exact);
      }
    }
  }
}

}  // namespace fecsim
