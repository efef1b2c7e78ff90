// The table that `run` and `show` print.
#pragma once

#include "sim/results/tree.hpp"

namespace fecsim {

// One block a curve. A column for which the curve has no data is left out.
std::string results_table(const Group& results);

}  // namespace fecsim
