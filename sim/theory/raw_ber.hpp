// The share of wrong hard decisions before decoding, by which links are quoted as the pre-FEC BER.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

inline constexpr const char* kRawBer = "raw_ber";

// From the channel's law or constellation, so that no simulation need count it.
void add_raw_ber(const Plan& plan, Theory& theory);

}  // namespace fecsim
