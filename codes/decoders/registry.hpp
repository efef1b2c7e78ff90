// The decoders that need no knowledge of how a code is made from others.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

const std::vector<DecoderFamily>& basic_decoder_families();

// The family's decoder, in the code's own metric.
std::unique_ptr<Decoder> decoder_in_metric(const DecoderFamily& family, const Code& code, Arguments& arguments);

}  // namespace fecsim
