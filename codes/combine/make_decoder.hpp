// Where a named decoder meets a code.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

// A decoder's arguments, with the defaults that depend on the code.
Arguments with_defaults_for(const Code& code, const DecoderFamily& family, Arguments arguments);

// On a wrapper it is made for the mother code. A shortened, punctured or extended code is first tried as it is sent,
// unless that would lose a graph which the decoder can use.
std::unique_ptr<Decoder> make_decoder(const DecoderFamily& family, const Code& code, Arguments& arguments);

}  // namespace fecsim
