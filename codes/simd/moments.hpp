// Counting the errors of several batches in one go.
#pragma once

#include "codes/simd/counting.hpp"

namespace fecsim {

// The sum of `count_moments` over all lanes of `batches` equal runs of rows.
Moments moments_of_batches(ConstRows rows, size_t batches);

}  // namespace fecsim
