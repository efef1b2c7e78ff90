// What the method "two_stage" can serve, and which rates it gives.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// Each gives the reason, or nothing. The second is for a curve that has no obstacle.
std::string obstacle_to_two_stages(const Curve& curve);
std::string why_two_stages_lack(Measure rate, const Curve& curve);

}  // namespace fecsim
