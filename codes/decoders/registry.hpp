// The decoders that need no knowledge of how a code is made from others.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

const std::vector<DecoderFamily>& basic_decoder_families();

}  // namespace fecsim
