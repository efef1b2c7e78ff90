// The parameter `d`, for families whose distance has to be searched for.
#pragma once

#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/arguments.hpp"

namespace fecsim {

Parameter declared_distance_parameter();

// What was found, with `d` as the designed distance if it was given. Refuses a `d` that a known word contradicts.
Distance distance_from(const Arguments& arguments, const DistanceRange& found);

}  // namespace fecsim
