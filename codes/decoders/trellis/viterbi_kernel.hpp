// Viterbi's algorithm for a convolutional code.
#pragma once

#include "codes/simd/rounding.hpp"
#include "codes/trellis/shift_register.hpp"

namespace fecsim {

// The steps into which a word's range of values is cut. Any state is `memory` steps from any other. Costs differ by no
// more than such steps make, and an impossible state must stay beyond twice that.
inline int16_t steps_of_viterbi(const Walk& walk) {
  return static_cast<int16_t>(INT16_MAX / (2 * (walk.encoder.memory() + 1) * walk.encoder.outputs()));
}

// Writes the message of a nearest path in each of `lanes`, with values clipped to the lane's ceiling. A tail-biting
// word takes several passes.
void find_nearest_messages(const Walk& walk, SoftValues values, const PerLane<float>& ceilings, const Row& lanes,
                           Rows messages, PerLane<uint32_t>& passes);

inline size_t bytes_of_viterbi(const Walk& walk) {
  return kBytesOfASlot *
         (walk.steps() * (walk.encoder.states() / 16 + 3) + 2 * walk.places.size() + 8 * walk.encoder.states());
}

}  // namespace fecsim
