// Chase's list of codewords in every lane, and the soft output that Pyndiah draws from it.
#pragma once

#include <functional>

#include "codes/core/decoder.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {

// Flips the least reliable bits in every way, by a Gray code, and offers what `bounded` makes of each result, with the
// lanes in which that is a codeword.
void try_flips(const Decoder& bounded, const Batch& words, size_t positions,
               const std::function<void(ConstRows, const Row&)>& offer);

// Turns the signs of `words`, which must have soft values, into the best word of the list, and writes what the list
// adds to each value. Returns the lanes whose list is empty.
Row weigh_chase_list(const Decoder& bounded, const Batch& words, size_t positions, SoftValues extrinsic);

}  // namespace fecsim
