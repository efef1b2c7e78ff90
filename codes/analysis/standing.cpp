#include "codes/analysis/standing.hpp"

#include <array>

#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/size_bounds.hpp"

namespace fecsim {
namespace {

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

}  // namespace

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

}  // namespace fecsim
