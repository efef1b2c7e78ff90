// What every code and decoder must do, checked against plain forms and brute force.
#pragma once

#include "codes/core/decoder.hpp"
#include "tests/support/plain_decoders.hpp"

namespace fecsim {

void check_code_contract(const Code& code);
// Without `plain`, the batch form is held to the decoder's own `decode`.
void check_decoder_contract(const Code& code, const Decoder& decoder, PlainForm plain = {});

}  // namespace fecsim
