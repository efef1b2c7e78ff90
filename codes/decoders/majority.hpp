// One-step threshold decoding.
#pragma once

#include "codes/analysis/orthogonal_checks.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

// Gives each information symbol the value of more than half of its unerased estimates, or fails, and then encodes.
std::unique_ptr<Decoder> threshold_decoder(const LinearCode& code, std::vector<Votes> estimates);

}  // namespace fecsim
