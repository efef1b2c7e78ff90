#include "codes/analysis/covering.hpp"

#include "codes/analysis/coset_weights.hpp"
#include "codes/analysis/structure.hpp"
#include "codes/bounds/hamming_space.hpp"

namespace fecsim {
namespace {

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

}  // namespace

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

}  // namespace fecsim
