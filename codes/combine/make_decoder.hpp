// Where a named decoder meets a code.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

// On an interleaver, the decoder is made for the code inside and given each word in turn.
std::unique_ptr<Decoder> make_decoder(const DecoderFamily& family, const Code& code, Arguments& arguments);

}  // namespace fecsim
