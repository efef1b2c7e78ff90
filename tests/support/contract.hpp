// What every code and decoder must do, checked against plain forms and brute force.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

void check_code_contract(const Code& code);
void check_decoder_contract(const Code& code, const Decoder& decoder);

}  // namespace fecsim
