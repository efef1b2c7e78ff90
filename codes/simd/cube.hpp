// Functions on the binary cube: 2^m rows, one for each point.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

// Each row becomes the sum of those whose points lie within its own. That turns a polynomial's coefficients into its
// values, and back.
void sum_over_subsets(Rows rows);

// Joins each two rows whose points differ in `coordinate` alone, which halves the cube.
void xor_along(size_t coordinate, ConstRows rows, Rows halved);
void or_along(size_t coordinate, ConstRows rows, Rows halved);

}  // namespace fecsim
