// The decoder `erasure` for a sparse code that is shortened, punctured or extended.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// Whether position maps lead from it to sparse equations that cover all it sends, and those are the quicker way.
bool solves_through_mother(const Code& code);

// `through_mother` with the answers and the guarantee of elimination on the code as it is sent, which must be linear.
std::unique_ptr<Decoder> solving_as_sent(const Code& code, std::unique_ptr<Decoder> through_mother);

}  // namespace fecsim
