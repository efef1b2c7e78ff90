// Each kind of code has its own searches. What follows from their findings is common to all codes in the Hamming
// metric.
#include "codes/analysis/report.hpp"

#include <array>

#include "codes/analysis/arithmetic.hpp"
#include "codes/analysis/coset_weights.hpp"
#include "codes/analysis/nonlinear.hpp"
#include "codes/analysis/structure.hpp"
#include "codes/analysis/weights.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/size_bounds.hpp"

namespace fecsim {
namespace {

// Work that is done even when set-up has used all the time, so that a small code is still described.
constexpr double kFreeSteps = 1e7;
// How far past the distance a table of weights goes when the whole is too large.
constexpr size_t kWeightsPastDistance = 8;

// How well a code fills the space: its covering radius, and whether it is perfect or uniformly packed.

struct SphereCover {
  size_t radius = 0;  // the least at which the balls round the codewords hold as many words as the space
  bool exact = false;
};

SphereCover sphere_cover(const Report& report, Budget& budget) {
  HammingSpace space(report.shape.q, report.shape.n);
  const mpz_class share = (space.words() - 1) / report.size + 1;
  SphereCover cover;
  for (; space.ball(cover.radius) < share; ++cover.radius)
    budget.spend(100 + 4 * static_cast<double>(mpz_size(share.get_mpz_t())));
  cover.exact = space.ball(cover.radius) * report.size == space.words();
  return cover;
}

// Every pattern within half the distance leads its own coset, and the other cosets can only lie one further out.
std::vector<mpz_class> packed_coset_weights(const Report& report) {
  HammingSpace space(report.shape.q, report.shape.n);
  std::vector<mpz_class> counts;
  mpz_class inside = 0;
  for (size_t w = 0; w < report.covering_radius.most; inside = space.ball(w++))
    counts.emplace_back(space.ball(w) - inside);
  counts.emplace_back(space.words() / report.size - inside);
  return counts;
}

// Adds to `report` what follows by counting from its size, its distance and its external distance.
void deduce_covering(Report& report, Budget& budget) {
  DistanceRange& radius = report.covering_radius;
  DistanceRange& d = report.distance;
  radius.least = std::max(radius.least, d.least / 2);
  radius.most = std::min(radius.most, report.external_distance.value_or(SIZE_MAX));  // Delsarte

  const SphereCover cover = sphere_cover(report, budget);
  radius.least = std::max(radius.least, cover.radius);
  d.most = std::max(d.least, std::min(d.most, 2 * cover.radius + (cover.exact ? 1 : 0)));
  if (d.most <= 2 * cover.radius) report.perfect = false;
  if (d.least > 2 * cover.radius) {
    report.perfect = report.uniformly_packed = true;
    radius.most = radius.least;
  }

  // Goethals and van Tilborg: a code is uniformly packed just if its external distance is at most t + 1.
  const size_t t_least = (d.least - 1) / 2;
  const size_t t_most = (d.most - 1) / 2;
  if (report.external_distance.value_or(radius.least) > t_most + 1) report.uniformly_packed = false;
  if (report.external_distance.value_or(SIZE_MAX) <= t_least + 1) report.uniformly_packed = true;
}

// Adds the covering radius and the coset weights, where a theorem gives them or the budget allows a search.
void search_covering(const LinearCode& code, Report& report, Budget& budget) {
  DistanceRange& radius = report.covering_radius;
  // A Reed-Solomon code lies in the next larger one, whose other words are n - k away from it.
  if (report.mds == true && is_reed_solomon(code, budget)) radius.least = radius.most = code.redundancy();

  const bool few_digits = radius.most * code.redundancy() * code.shape().width() <= kMostReportedBits;
  if (radius.settled() && radius.most <= (report.distance.least + 1) / 2 && few_digits) {
    report.coset_weights = packed_coset_weights(report);
  } else if (budget.affords(coset_weights_cost(code))) {
    const std::vector<uint64_t> counts = coset_weights(code, budget);
    report.coset_weights.assign(counts.begin(), counts.end());
    radius.least = radius.most = counts.size() - 1;
  }
}

constexpr std::array<std::pair<Bound, const char*>, 5> kUpperBounds{{{Bound::hamming, "hamming"},
                                                                     {Bound::plotkin, "plotkin"},
                                                                     {Bound::johnson, "johnson"},
                                                                     {Bound::elias, "elias"},
                                                                     {Bound::lp, "lp"}}};

double cost_of(Bound bound, const Shape& shape) {
  const auto n = static_cast<double>(shape.n);
  if (bound == Bound::lp) return n * n * n * (shape.q == 2 ? 300 : 1000);
  return n * n * static_cast<double>(shape.width()) / 16;
}

// Bounds that the budget does not allow are left out.
Standing standing_of(const Shape& shape, const mpz_class& size, DistanceRange d, const Budget& budget) {
  const size_t q = shape.q;
  const size_t n = shape.n;
  Standing standing{.d = d.least, .size_at_most = exact_power(q, n - d.least + 1), .size_bound = "singleton"};
  standing.largest_d = shape.counts_symbols() ? n - shape.k + 1 : n;
  for (const auto& [bound, name] : kUpperBounds) {
    if (!budget.affords(cost_of(bound, shape))) continue;
    if (size < standing.size_at_most) {
      const std::optional<mpz_class> most = size_bound(bound, q, n, d.least);
      if (most && *most < standing.size_at_most) {
        standing.size_at_most = *most;
        standing.size_bound = name;
      }
    }
    if (d.least < standing.largest_d && budget.affords(cost_of(bound, shape)))
      standing.largest_d = std::min(standing.largest_d, largest_distance(bound, q, n, size).value_or(n));
  }
  if (budget.affords(cost_of(Bound::gilbert, shape))) standing.gilbert = size_bound(Bound::gilbert, q, n, d.least);

  standing.linear_k_at_most = griesmer_k(q, n, d.least);
  if (standing.linear_k_at_most)
    standing.linear_k_at_most = std::min(*standing.linear_k_at_most, dimension_within(q, standing.size_at_most));

  if (size == standing.size_at_most) standing.optimal = true;
  if (d.settled() && standing.gilbert && *standing.gilbert > size) standing.optimal = false;
  return standing;
}

void deduce(Report& report, Budget& budget) {
  const auto cover = [&](Budget& part) { deduce_covering(report, part); };
  Budget free = Budget::of_steps(kFreeSteps);
  (budget.affords(4 * kFreeSteps) ? budget : free).within(std::max(kFreeSteps, budget.left() / 4), cover);

  const auto singleton = [&](size_t d) { return exact_power(report.shape.q, report.shape.n - d + 1); };
  if (report.size == singleton(report.distance.least)) report.mds = true;
  if (report.size < singleton(report.distance.most)) report.mds = false;
}

void weigh(const LinearCode& code, Report& report, Budget& budget) {
  const Shape& shape = code.shape();
  const bool whole = shape.n * shape.k * shape.width() <= kMostReportedBits;
  Weights weights =
      weights_of(code, whole ? shape.n : std::min(shape.n, report.distance.most + kWeightsPastDistance), budget);
  while (!report.distance.settled() && weights.counts[report.distance.least] == 0) ++report.distance.least;
  report.distance.most = report.distance.least;
  report.weights = std::move(weights.counts);
  report.external_distance = weights.external_distance;
}

// The distance comes first, unless listing the words gives it at once. The rest go cheapest first.
void examine_linear(const LinearCode& code, Report& report, Budget& budget) {
  report.distance = known_distance(code);
  report.covering_radius.most = code.redundancy();
  deduce(report, budget);
  budget.within(budget.left() / 8, [&](Budget& part) { report.self_dual = is_self_dual(code, part); });

  const double weighing = weight_distribution_cost(code);
  const auto find_weights = [&](double share) {
    if (report.weights.empty() && budget.affords(weighing))
      budget.within(share * budget.left(), [&](Budget& part) { weigh(code, report, part); });
  };
  if (weighing <= kFreeSteps) find_weights(0.5);
  budget.within(0.8 * budget.left(),
                [&](Budget& part) { report.distance = minimum_distance(code, report.distance, part); });
  deduce(report, budget);
  report.standing = standing_of(report.shape, report.size, report.distance, budget);
  report.distance.most = std::min(report.distance.most, report.standing.largest_d);

  // The search may have shown that the code is MDS, and its weights then need no listing.
  if (report.weights.empty() && report.mds == true) {
    const LinearCode known(code.form(), {.exact = report.distance.least});
    budget.within(budget.left() / 2, [&](Budget& part) { weigh(known, report, part); });
  }
  if (weighing <= coset_weights_cost(code)) find_weights(0.95);
  deduce(report, budget);
  budget.within(0.95 * budget.left(), [&](Budget& part) { search_covering(code, report, part); });
  find_weights(0.95);
}

}  // namespace

Report report_on(const Code& code, Budget& budget) {
  if (const ArithmeticCode* arithmetic = as_arithmetic(code)) return arithmetic_report(*arithmetic, budget);
  const Shape& shape = code.shape();
  Report report{.shape = shape,
                .size = shape.issued != 0 ? mpz_class(shape.issued) : exact_power(shape.message_q, shape.k),
                .distance = {code.distance().at_least(), code.distance().exact.value_or(shape.n)},
                .covering_radius = {0, shape.n}};
  if (const LinearCode* linear = linear_part(code)) {
    examine_linear(*linear, report, budget);
  } else if (shape.metric == Metric::hamming && shape.issued == 0) {
    examine_nonlinear(code, report, budget);
  }
  deduce(report, budget);
  if (report.standing.d != report.distance.least)
    report.standing = standing_of(shape, report.size, report.distance, budget);
  return report;
}

}  // namespace fecsim
