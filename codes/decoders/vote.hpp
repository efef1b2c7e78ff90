// Decoding a repetition code over any alphabet.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// The `bounded` decoder of the code whose words are one symbol, n times.
std::unique_ptr<Decoder> voting_decoder(const Shape& shape);

}  // namespace fecsim
