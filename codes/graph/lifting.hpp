// Quasi-cyclic matrices from their base matrices.
#pragma once

#include "codes/core/parameter.hpp"

namespace fecsim {

// A block with ones at (i, (i + shift) mod Z).
struct Circulant {
  size_t row;
  size_t column;
  size_t shift;
};

// Circulants at one place add up.
SparseMatrix lift(size_t block_rows, size_t block_columns, const std::vector<Circulant>& circulants, size_t z);
// From equally long rows of shifts, with -1 for a zero block.
SparseMatrix lift(const std::vector<Integers>& shifts, size_t z);

}  // namespace fecsim
