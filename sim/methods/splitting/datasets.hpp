// What the method "splitting" keeps in a results file, beside its rates.
#pragma once

#include "sim/methods/splitting/replicates.hpp"
#include "sim/methods/stored.hpp"

namespace fecsim {

// The curve must have its rates already.
void add_replicates(const std::vector<PointState>& points, double confidence, Group& curve, Group& state);
Replicates read_replicates(const Group& curve, size_t row);

}  // namespace fecsim
