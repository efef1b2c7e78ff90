// The samples of the method "two_stage" in a results file.
#pragma once

#include "sim/methods/two_stage/assessment.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// The groups "inner_strata" and "harms".
void add_inner_samples(const std::vector<PointState>& points, Group& state);
// Refuses a damaged file.
InnerSamples read_inner_samples(const InnerLink& link, const Group& curve, size_t row);

}  // namespace fecsim
