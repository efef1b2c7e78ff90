// The strata of a curve, as the group state/strata: one row a stratum.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/methods/stratified/stratum.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

Group strata_group(const std::vector<PointState>& points);

// Those that the point in `row` of the curve holds. Refuses a damaged group.
std::vector<Stratum> read_strata(const Group& curve, size_t row);

}  // namespace fecsim
