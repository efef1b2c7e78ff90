// Every code and decoder that an experiment can name.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

// Those of codes/families, and then those that are made from other codes.
const std::vector<CodeFamily>& code_families();
// Those of codes/decoders, and then those that work on a code's parts.
const std::vector<DecoderFamily>& decoder_families();

}  // namespace fecsim
