// What `fecsim code` says of an LDPC code's Tanner graph.
#pragma once

#include <map>
#include <optional>

#include "codes/analysis/budget.hpp"
#include "codes/core/matrix.hpp"
#include "codes/graph/thresholds.hpp"

namespace fecsim {

// The shortest cycles of the graph.
struct ShortCycles {
  std::map<size_t, uint64_t> counts;  // by length: the girth and the next, as far as the budget went
  size_t girth_at_least = 4;
  bool is_forest = false;

  std::optional<size_t> girth() const { return counts.empty() ? std::nullopt : std::optional(counts.begin()->first); }
};

ShortCycles short_cycles(const SparseMatrix& checks, Budget& budget);

struct GraphReport {
  std::map<size_t, size_t> column_degrees;  // the number of columns of each
  std::map<size_t, size_t> row_degrees;
  size_t columns;
  size_t rows;
  size_t edges;
  size_t punctured;
  ShortCycles cycles = {};
  bool is_binary = true;   // or else it has no thresholds
  Ensemble ensemble = {};  // which the thresholds are of
  Threshold bec = {};
  Threshold bsc = {};
  Threshold awgn_sigma = {};
};

GraphReport report_on(const TannerGraph& graph, Budget& budget);
// For the places of the elements of a matrix over a larger field.
GraphReport report_on_support(const TannerGraph& graph, Budget& budget);

}  // namespace fecsim
