// Nearest-word decoding of linear and affine functions by a fast transform: Hadamard's for bits, and a word at a time
// over any other field.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

// `code` is the rows of Sylvester's matrix and their complements, with the message at positions 0, 1, 2, 4, 8...
std::unique_ptr<Decoder> hadamard_transform_decoder(const Code& code);

// The words of `code` are the functions <a, x> of m variables, plus a constant if k is m + 1. Position i is the x whose
// base-q digits are points[i]. Null where a search of all words is quicker, or where a word would take too long.
std::unique_ptr<Decoder> affine_transform_decoder(const LinearCode& code, size_t m, Positions points);

}  // namespace fecsim
