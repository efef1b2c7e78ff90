// Keeping a file's points when its experiment's grid has changed.
#pragma once

#include "sim/experiment/plan.hpp"
#include "sim/results/format.hpp"

namespace fecsim {

// The plan's experiment, in which each channel's axis also has the values at which the file has run that channel.
// Nothing if it has them all already.
std::optional<std::string> experiment_with_points_of(const Group& results, const Plan& plan);

}  // namespace fecsim
