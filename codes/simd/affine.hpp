// A `BitMap` by the instruction of GFNI that multiplies every byte by a matrix of 8 by 8 bits.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

// Whether the processor has GFNI, and the vector target is AVX-512.
bool has_affine_bytes();

// Sets `out`. The coefficients are laid out as in `BitMap`, and `in` is not empty.
void map_by_affine_bytes(const uint64_t* coefficients, ConstRows in, Rows out);

}  // namespace fecsim
