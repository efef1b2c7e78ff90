// Viterbi's algorithm for a convolutional code.
#pragma once

#include "codes/core/kernels/rounding.hpp"
#include "codes/core/shift_register.hpp"

namespace fecsim {

// Writes the message of a nearest path in each of `lanes`. The values may have any scale. A tail-biting word takes
// several passes, and with more than 64 states it may end with a path that is not proven nearest.
void find_nearest_messages(const Walk& walk, SoftValues values, const Row& lanes, Rows messages,
                           PerLane<uint32_t>& passes);

inline size_t bytes_of_viterbi(const Walk& walk) {
  return kBytesOfASlot *
         (walk.steps() * (walk.encoder.states() / 16 + 3) + 2 * walk.places.size() + 8 * walk.encoder.states());
}

}  // namespace fecsim
