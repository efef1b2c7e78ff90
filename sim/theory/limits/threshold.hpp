// The density-evolution threshold of an LDPC code, on a curve's axis.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

// Adds the figure "threshold" to each curve of an LDPC code whose decoder passes beliefs, while a fixed effort lasts.
void add_thresholds(const Plan& plan, Theory& theory);

}  // namespace fecsim
