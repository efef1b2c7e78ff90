#include "codes/analysis/arithmetic.hpp"

#include "codes/analysis/residue_leaders.hpp"
#include "codes/bounds/bracketed.hpp"

namespace fecsim {
namespace {

constexpr double kStepsPerCodeword = 30;
// Work that is done even when set-up has used all the time, so that a small code is still described.
constexpr double kUnbudgetedSteps = 1e7;

double weighing_cost(const ArithmeticCode& code) { return kStepsPerCodeword * static_cast<double>(code.size()); }

// Multiplying by r or by -1 keeps the weight, so only the least message of each orbit is weighed.
std::vector<mpz_class> weights_of(const ArithmeticCode& code, Budget& budget) {
  const uint64_t size = code.size();
  std::vector<mpz_class> counts(code.shape().n + 1);
  counts[0] = 1;
  for (uint64_t first = 1; 2 * first <= size; ++first) {
    budget.spend(2 * kStepsPerCodeword);
    uint64_t length = 0;
    uint64_t next = first;
    do {
      next = next * code.shape().q % size;
      next = std::min(next, size - next);
      ++length;
    } while (next > first);
    if (next < first) continue;
    counts[code.ring().weight(code.ring().terms_of(code.codeword(first)))] += 2 * first == size ? 1 : 2 * length;
  }
  return counts;
}

DistanceRange distance_from(const std::vector<mpz_class>& weights) {
  size_t d = 1;
  while (weights[d] == 0) ++d;
  return {d, d};
}

void search_leaders(const ArithmeticCode& code, Report& report, Budget& budget) {
  ResidueLeaders leaders(code);
  budget.within(budget.left(), [&](Budget& part) {
    while (!leaders.complete() && leaders.grow(part)) continue;
  });
  report.distance = {std::max(report.distance.least, leaders.distance().least),
                     std::min(report.distance.most, leaders.distance().most)};
  report.covering_radius.least = leaders.radius();
  if (!leaders.complete()) return;
  report.covering_radius.most = leaders.radius();
  report.coset_weights.assign(leaders.counts().begin(), leaders.counts().end());
}

}  // namespace

DistanceRange arithmetic_distance(const ArithmeticCode& code, double steps) {
  Budget budget = Budget::of_steps(steps);
  if (budget.affords(weighing_cost(code))) return distance_from(weights_of(code, budget));
  ResidueLeaders leaders(code);
  budget.within(steps, [&](Budget& part) {
    while (!leaders.distance().settled() && leaders.grow(part)) continue;
  });
  return leaders.distance();
}

Report arithmetic_report(const ArithmeticCode& code, Budget& budget) {
  const Shape& shape = code.shape();
  Report report{.shape = shape,
                .size = code.size(),
                .distance = {code.distance().at_least(), code.distance().exact.value_or(shape.n)},
                .covering_radius = {0, shape.n}};
  Budget free = Budget::of_steps(kUnbudgetedSteps);
  Budget& allowed = budget.affords(kUnbudgetedSteps) ? budget : free;
  if (allowed.affords(weighing_cost(code)))
    allowed.within(allowed.left(), [&](Budget& part) { report.weights = weights_of(code, part); });
  if (!report.weights.empty()) report.distance = distance_from(report.weights);
  // A search that cannot reach every residue only helps with the distance.
  if (code.multiplier() <= 1 << 22 || !report.distance.settled()) search_leaders(code, report, allowed);

  // The word halfway to a nearest codeword is that far from all, and the balls must hold every residue.
  size_t& least = report.covering_radius.least;
  least = std::max(least, report.distance.least / 2);
  least = first_failure(least, shape.n - 1,
                        [&](size_t radius) { return arithmetic_ball_at_most(shape, radius) < code.multiplier(); });
  if (2 * least + 1 > report.distance.most) report.perfect = false;
  if (2 * report.covering_radius.most + 1 <= report.distance.least) report.perfect = true;
  return report;
}

}  // namespace fecsim
