// Errors-and-erasures decoding of every code that has alternant checks.
#pragma once

#include "codes/algebra/alternant.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

// The bounded decoder for distance checks.count + 1. Every codeword must pass the checks; the code may have others too.
std::unique_ptr<Decoder> key_equation_decoder(const LinearCode& code, AlternantChecks checks);

}  // namespace fecsim
