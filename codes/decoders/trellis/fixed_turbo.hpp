// The turbo decoder with "bits": a bit-exact model of max-log decoding in hardware.
#pragma once

#include "codes/core/family.hpp"
#include "codes/decoders/trellis/bcjr_kernel.hpp"
#include "codes/trellis/turbo_code.hpp"

namespace fecsim {

// Sets the "step" that suits the "bits".
void fill_in_fixed_turbo(Arguments& arguments);

std::unique_ptr<Decoder> fixed_turbo_decoder(const TurboCode& code, const TrellisRule& rule, Arguments& arguments);

}  // namespace fecsim
