// Where a named decoder meets a code.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

// On a wrapper it is made for the mother code. A shortened, punctured or extended code is first tried as it is sent,
// unless that would lose a graph which the decoder can use.
std::unique_ptr<Decoder> make_decoder(const DecoderFamily& family, const Code& code, Arguments& arguments);

}  // namespace fecsim
