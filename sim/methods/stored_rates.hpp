// The rates of a simulated curve in a results file.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// `how` says how they were found; without it they are ratios of counts.
void add_rates(const Shape& shape, const std::vector<Rates>& rates, double confidence, const char* how, Group& curve);
// Those that the points hold.
void add_rates(const Shape& shape, const std::vector<PointState>& points, double confidence, const char* how,
               Group& curve);

}  // namespace fecsim
