// Correlation with every row of Sylvester's matrix at once.
#pragma once

#include "codes/core/batch.hpp"

namespace fecsim {

// Reads each binary word of length 2^m as signs (0 as +1, an erasure as 0), or takes its soft values, and finds the
// first row j whose correlation with it is largest in size. Gives 2 j, plus 1 if that correlation is negative.
void strongest_hadamard_row(const Batch& words, PerLane<uint32_t>& strongest);

}  // namespace fecsim
