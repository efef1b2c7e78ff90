#include "codes/graph/graph_report.hpp"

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
  report.ensemble = ensemble_of(graph);
  const auto find = [&](Threshold& threshold, Noise noise, double share) {
    budget.within(share * budget.left(), [&](Budget& part) { threshold = threshold_of(report.ensemble, noise, part); });
  };
  find(report.bec, Noise::erasures, 0.5);
  find(report.awgn_sigma, Noise::gaussian, 0.6);
  find(report.bsc, Noise::flips, 1);
  return report;
}

}  // namespace fecsim
