#include "codes/graph/graph_report.hpp"

#include "codes/graph/thresholds.hpp"

namespace fecsim {

GraphReport report_on(const TannerGraph& graph, Budget& budget) {
  const SparseMatrix& checks = graph.checks;
  GraphReport report{degrees_of(checks.transposed()),
                     degrees_of(checks),
                     checks.columns(),
                     checks.rows(),
                     checks.ones(),
                     static_cast<size_t>(std::ranges::count(graph.copies, 0))};
  budget.within(budget.left() / 3, [&](Budget& part) { report.cycles = short_cycles(checks, part); });
  const std::optional<Ensemble> ensemble = ensemble_of(graph);
  if (!ensemble) return report;
  report.has_ensemble = true;
  report.bec = threshold_of(*ensemble, Noise::erasures, budget);
  report.awgn_sigma = threshold_of(*ensemble, Noise::gaussian, budget);
  report.bsc = threshold_of(*ensemble, Noise::flips, budget);
  return report;
}

}  // namespace fecsim
