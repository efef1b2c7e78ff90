// The union bound: the one limit that depends on the code's own weights.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

// For each binary linear code that is decoded from soft values, while a fixed effort lasts, and for each convolutional
// code.
void add_union_bounds(const Plan& plan, Theory& theory);

}  // namespace fecsim
