// The table that `run` and `show` print.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// One block a curve. A column for which the curve has no data is left out. Given `rates`, it has those, each in
// full, in place of the usual columns.
std::string results_table(const Group& results, const std::vector<std::string>& rates = {});

}  // namespace fecsim
