// The max-log turbo decoder in the narrow integers of docs/hardware.md.
#pragma once

#include "codes/decoders/trellis/bcjr_kernel.hpp"

namespace fecsim {

// The forward costs of the last windows are kept, as far as they leave room in the second cache. For the others, it is
// cheaper to keep only those at the start, and to work out the rest again on the way back.
inline constexpr size_t kStepsOfAWindow = 32;
inline constexpr size_t kBytesOfKeptCosts = size_t{256} << 10;

// Inputs and priors are at most `rounding.most`, and costs have `rounding.bytes`. There is no soft output.
void take_fixed_turns(std::span<const Walk> walks, const TrellisRule& rule, const Rounding& rounding,
                      const QueuedValues& llrs, const Row& lanes, TrellisBeliefs& beliefs);

inline size_t bytes_of_fixed_turns(const Walk& walk) {
  const ShiftRegister& encoder = walk.encoder;
  return kBytesOfKeptCosts +
         kBytesOfASlot * (walk.steps() * (encoder.states() / kStepsOfAWindow + 6 * encoder.outputs() + 6) +
                          (kStepsOfAWindow + 4) * (encoder.states() + encoder.labels().size()));
}

}  // namespace fecsim
