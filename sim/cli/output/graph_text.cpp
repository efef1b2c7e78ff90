#include "sim/cli/output/graph_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/counts.hpp"

namespace fecsim {
namespace {

// The share of the edges at nodes of each degree.
JsonOutput edge_shares_json(const std::map<size_t, size_t>& degrees, size_t edges) {
  std::map<size_t, double> shares;
  for (const auto& [degree, count] : degrees)
    shares[degree] = static_cast<double>(degree * count) / static_cast<double>(edges);
  return shares;
}

}  // namespace

void add_graph(const GraphReport& report, JsonOutput& object) {
  object.set("columns", report.columns)
      .set("rows", report.rows)
      .set("edges", report.edges)
      .set("punctured", report.punctured);
  object.set("column_degrees", report.column_degrees).set("row_degrees", report.row_degrees);
  object.set("lambda", edge_shares_json(report.column_degrees, report.edges))
      .set("rho", edge_shares_json(report.row_degrees, report.edges));
  object.set("girth", report.cycles.girth()).set("cycles", report.cycles.counts);
  JsonOutput thresholds = JsonOutput::object();
  thresholds.set("bec", report.bec.noise).set("bsc", report.bsc.noise).set("awgn_sigma", report.awgn_sigma.noise);
  object.set("thresholds", std::move(thresholds)).set("threshold_ensemble", std::string(report.ensemble.name()));
}

std::string graph_text(const GraphReport& report, double rate) {
  const ShortCycles& cycles = report.cycles;
  std::vector<Cells> rows{{"check matrix", fmt::format("{} by {}, with {} ones; {} columns are not sent", report.rows,
                                                       report.columns, report.edges, report.punctured)},
                          {"columns", counts_text(report.column_degrees, "degree")},
                          {"rows", counts_text(report.row_degrees, "degree")},
                          {"girth", cycles.girth()     ? fmt::to_string(cycles.girth_at_least)
                                    : cycles.is_forest ? "none: there are no cycles"
                                                       : fmt::format("at least {}", cycles.girth_at_least)}};
  if (cycles.girth()) rows.push_back({"short cycles", counts_text(cycles.counts, "length")});
  rows.push_back({"ensemble", report.ensemble.is_protograph ? "random liftings of its protograph"
                                                            : "random graphs with these degrees"});
  const auto add = [&](const char* name, const Threshold& threshold, const auto& text) {
    rows.push_back({name, threshold.noise     ? text(*threshold.noise)
                          : threshold.ran_out ? "none found; --seconds gives more time"
                                              : fmt::format("none: {}", kNoThreshold)});
  };
  add("threshold, BEC", report.bec, [](double p) { return fmt::format("p = {:.4f}", p); });
  add("threshold, BSC", report.bsc, [](double p) { return fmt::format("p = {:.3g}", p); });
  add("threshold, AWGN", report.awgn_sigma, [&](double sigma) {
    return fmt::format("sigma = {:.3f}, Eb/N0 = {:.2f} dB", sigma, -10 * std::log10(2 * rate * sigma * sigma));
  });
  return "\nTanner graph\n" + align_columns(rows, Align::left);
}

}  // namespace fecsim
