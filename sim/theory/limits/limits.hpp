// What information theory and the bounds on a code's size say about each curve.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

// Adds the capacity, the series under "limits/" and their figures. The work is capped over the whole plan.
void add_limits(const Plan& plan, Theory& theory);

// The parts of that, which each go on while a fixed effort lasts. The first holds for any code of a curve's size. The
// second is for each binary linear code that is decoded from soft values, and each convolutional code; the third for
// each LDPC code whose decoder passes beliefs.
void add_limits_of_size(const Plan& plan, Theory& theory);
void add_union_bounds(const Plan& plan, Theory& theory);
void add_thresholds(const Plan& plan, Theory& theory);
// The floor and the threshold of each product or staircase code that is decoded line by line; and the floor alone.
void add_limits_of_lines(const Plan& plan, Theory& theory);
void add_stall_floors(const Plan& plan, Theory& theory);

}  // namespace fecsim
