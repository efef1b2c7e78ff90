// Generalised minimum distance decoding with reliabilities from the channel.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// Runs the code's bounded decoder with d - 1, d - 3, ... of the least reliable symbols erased, and delivers the
// nearest result. A symbol is as reliable as its least reliable bit. Without soft values it is that decoder.
std::unique_ptr<Decoder> soft_gmd_decoder(const Code& code);

}  // namespace fecsim
