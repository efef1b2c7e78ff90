// What information theory and the bounds on a code's size say about each curve.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

// Adds the capacity, the series under "limits/" and their figures. The work is capped over the whole plan.
void add_limits(const Plan& plan, Theory& theory);

}  // namespace fecsim
