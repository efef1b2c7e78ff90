// What the method "splitting" keeps in a results file.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/methods/splitting/replicates.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// The curve must have its rates already.
void add_replicates(const std::vector<PointState>& points, Group& curve, Group& state);
Replicates read_replicates(const Group& curve, size_t row);

}  // namespace fecsim
