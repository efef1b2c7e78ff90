// What `fecsim code` says of an LDPC code's Tanner graph.
#pragma once

#include "codes/graph/cycles.hpp"
#include "codes/graph/thresholds.hpp"

namespace fecsim {

struct GraphReport {
  std::map<size_t, size_t> column_degrees;  // the number of columns of each
  std::map<size_t, size_t> row_degrees;
  size_t columns;
  size_t rows;
  size_t edges;
  size_t punctured;
  ShortCycles cycles = {};
  Ensemble ensemble = {};  // which the thresholds are of
  Threshold bec = {};
  Threshold bsc = {};
  Threshold awgn_sigma = {};
};

GraphReport report_on(const TannerGraph& graph, Budget& budget);

}  // namespace fecsim
