// The points' witnesses in a results file.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

void add_witnesses(const std::vector<PointState>& points, Group& state);

// An empty one if the file has none.
Witness read_witness(const Group& curve, size_t row);

}  // namespace fecsim
