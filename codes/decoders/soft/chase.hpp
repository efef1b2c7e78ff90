// The soft output that Pyndiah draws from Chase's list of codewords.
#pragma once

#include <functional>

#include "codes/core/decoder.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {

// Turns the signs of `words`, which must have soft values, into the best word of the list, and writes what the list
// adds to each value. Returns the lanes whose list is empty.
Row weigh_chase_list(const Decoder& bounded, const Batch& words, size_t positions, SoftValues extrinsic);

}  // namespace fecsim
