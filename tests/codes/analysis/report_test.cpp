#include "codes/analysis/report.hpp"

#include <map>

#include "codes/algebra/polynomial_code.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/collisions.hpp"
#include "codes/analysis/weights.hpp"
#include "tests/support/random_words.hpp"

using namespace fecsim;

namespace {

LinearCode drawn_code(SplitMix& random, size_t q, size_t n, size_t k) {
  return LinearCode(SystematicForm(LinearMap(Field::of(q), random_matrix(random, q, k, n - k))));
}

// Binary, from the powers that it has.
LinearCode multiples_of(const Positions& powers, size_t n) {
  Polynomial generator(powers.front() + 1);
  for (const size_t power : powers) generator[power] = 1;
  return LinearCode(polynomial_form(Field::binary(), n, generator));
}

Report full_report(const Code& code) {
  Budget budget = Budget::of_steps(1e10);
  return report_on(code, budget);
}

std::vector<mpz_class> counted_weights(const LinearCode& code) {
  std::vector<mpz_class> counts(code.shape().n + 1);
  Word message(code.shape().k);
  do {
    ++counts[weight(code.encode(message))];
  } while (next_word(message, code.shape().q));
  return counts;
}

size_t lightest(const std::vector<mpz_class>& counts) {
  size_t d = 1;
  while (counts[d] == 0) ++d;
  return d;
}

std::vector<mpz_class> counted_cosets(const LinearCode& code) {
  std::map<Word, size_t> lightest_of;
  Word word(code.shape().n);
  do {
    size_t& least = lightest_of.try_emplace(code.form().syndrome(word), word.size()).first->second;
    least = std::min(least, weight(word));
  } while (next_word(word, code.shape().q));
  std::vector<mpz_class> counts;
  for (const auto& [syndrome, least] : lightest_of) {
    counts.resize(std::max(counts.size(), least + 1));
    ++counts[least];
  }
  return counts;
}

}  // namespace

TEST_CASE("a report agrees with a count over the whole space, in any field") {
  SplitMix random(GENERATE(1, 2, 3, 4));
  const auto [q, n] = GENERATE(std::pair(2, 12), std::pair(3, 8), std::pair(4, 6), std::pair(7, 5), std::pair(9, 4));
  for (int k = 1; k <= n; ++k) {
    CAPTURE(q, n, k);
    const LinearCode code = drawn_code(random, q, n, k);
    const Report report = full_report(code);
    const size_t d = lightest(counted_weights(code));
    const std::vector<mpz_class> cosets = counted_cosets(code);
    CHECK(report.weights == counted_weights(code));
    CHECK(report.distance.value() == d);
    CHECK(report.coset_weights == cosets);
    CHECK(report.covering_radius.value() == cosets.size() - 1);
    CHECK(report.perfect == (cosets.size() - 1 == (d - 1) / 2));
    CHECK(report.mds == (d == code.redundancy() + 1));
    CHECK(report.size <= report.standing.size_at_most);
  }
}

TEST_CASE("the range holds the true distance at every budget, and closes on it") {
  SplitMix random(GENERATE(1, 2, 3));
  const auto [q, n, k] = GENERATE(std::tuple(2, 48, 23), std::tuple(2, 300, 278), std::tuple(3, 28, 13),
                                  std::tuple(4, 22, 11), std::tuple(5, 60, 52), std::tuple(16, 14, 6));
  const LinearCode code = drawn_code(random, q, n, k);
  const size_t d = lightest(weight_distribution(code, n));
  for (const double steps : {0.0, 1e4, 1e5, 1e6, 1e7}) {
    const DistanceRange range = minimum_distance(code, steps);
    CHECK((range.least <= d && d <= range.most));
  }
  CHECK(minimum_distance(code).value() == d);
}

TEST_CASE("syndromes first collide at the minimum distance, with and without sliding") {
  SplitMix random(GENERATE(range(1, 30)));
  Polynomial generator = random_word(random, 2, 15);
  generator.front() = generator.back() = 1;
  const LinearCode code(polynomial_form(Field::binary(), 15 + random.below(60), generator));
  Budget budget = Budget::unlimited();
  REQUIRE(shifts_of(code, budget) != Shifts::none);
  for (const Shifts shifts : {Shifts::none, Shifts::sliding}) {
    size_t w = 1;
    while (!SyndromeCollisions(code, shifts).has_word(w, budget)) ++w;
    CHECK(w == lightest(weight_distribution(code, code.shape().n)));
  }
}

TEST_CASE("CRC-32 loses distance at the lengths that Koopman gives") {
  const auto [k, d] = GENERATE(std::pair(91, 8), std::pair(171, 7), std::pair(268, 6), std::pair(2974, 5));
  const Positions powers{32, 26, 23, 22, 16, 12, 11, 10, 8, 7, 5, 4, 2, 1, 0};
  CHECK(minimum_distance(multiples_of(powers, k + 32), 1e10).value() == d);
  CHECK(minimum_distance(multiples_of(powers, k + 33), 1e10).value() == d - 1);
}

TEST_CASE("the quadratic-residue code of length 47 is seen to be cyclic, with distance 11") {
  const LinearCode code = multiples_of({23, 19, 18, 14, 13, 12, 10, 9, 7, 6, 5, 3, 2, 1, 0}, 47);
  Budget budget = Budget::unlimited();
  CHECK(shifts_of(code, budget) == Shifts::cyclic);
  CHECK(weight_rule_of(code, budget).next_possible(9) == 11);
  CHECK(minimum_distance(code, 5e6).value() == 11);
  on_every_target([&] { CHECK(weight_distribution(code, 12)[11] == 4324); });
}

TEST_CASE("the closed form for MDS weights equals a count") {
  const Field& field = Field::of(GENERATE(7, 8, 9));
  Word roots;
  for (int i = 0; i < 3; ++i) roots.push_back(field.exp(i));
  const LinearCode code(polynomial_form(field, 6, with_roots(field, roots)), {.exact = 4});
  CHECK(weight_distribution(code, 6) == counted_weights(code));
  CHECK(full_report(code).covering_radius.value() == full_report(code).coset_weights.size() - 1);
}

TEST_CASE("a declared distance is never taken as proven") {
  SplitMix random(1);
  LinearCode code = drawn_code(random, 2, 400, 200);
  code.set_distance({.designed = 60, .declared = true});
  look_for_distance(code, 1e7);
  CHECK(code.distance().at_least() < 20);
}
