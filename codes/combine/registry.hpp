// Every code and decoder that an experiment can name. A researcher's program adds its own before it starts.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

// Those of codes/families, and then those that are made from other codes.
std::vector<CodeFamily>& code_families();
// Those of codes/decoders, and then those that work on a code's parts.
std::vector<DecoderFamily>& decoder_families();

}  // namespace fecsim
