// The max-log turbo decoder in the narrow integers of docs/hardware.md.
#pragma once

#include "codes/decoders/trellis/bcjr_kernel.hpp"

namespace fecsim {

// Only the forward costs at the start of each window are kept. Working the others out again on the way back is cheaper
// than fetching them from beyond the first cache.
inline constexpr size_t kStepsOfAWindow = 32;

// Inputs and priors are at most `rounding.most`, and costs have `rounding.bytes`. There is no soft output.
void take_fixed_turns(std::span<const Walk> walks, const TrellisRule& rule, const Rounding& rounding,
                      const QueuedValues& llrs, const Row& lanes, TrellisBeliefs& beliefs);

inline size_t bytes_of_fixed_turns(const Walk& walk) {
  const ShiftRegister& encoder = walk.encoder;
  return kBytesOfASlot * (walk.steps() * (encoder.states() / kStepsOfAWindow + 6 * encoder.outputs() + 6) +
                          (kStepsOfAWindow + 4) * (encoder.states() + encoder.labels().size()));
}

}  // namespace fecsim
