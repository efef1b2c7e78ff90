// Shortening a code that has no dense matrices.
#pragma once

#include "codes/combine/derivation.hpp"

namespace fecsim {

// The first positions that hold a message symbol, or where there are too few of those, the first that are independent.
Positions first_message_positions(const Code& code, size_t count);

// Its message is what is left of the inner one. A position that holds no message symbol needs a binary linear code.
std::unique_ptr<Code> long_shortened_code(const Derivation& derivation);

}  // namespace fecsim
