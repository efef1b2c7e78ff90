// Reed's multistep majority decoding.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// Null unless `code` is a binary Reed-Muller code.
std::unique_ptr<Decoder> reed_decoder(const Code& code);

}  // namespace fecsim
