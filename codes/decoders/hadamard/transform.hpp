// Nearest-word decoding of first-order Reed-Muller codes by the fast Hadamard transform.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// `code` is the rows of Sylvester's matrix and their complements, with the message at positions 0, 1, 2, 4, 8...
std::unique_ptr<Decoder> hadamard_transform_decoder(const Code& code);

}  // namespace fecsim
