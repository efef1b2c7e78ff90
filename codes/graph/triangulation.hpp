// Putting sparse equations in an order in which each gives one more unknown (Richardson and Urbanke).
#pragma once

#include "codes/core/matrix.hpp"

namespace fecsim {

// Where no equation has just one unknown left, one is set aside as if it were known.
struct Triangulation {
  struct Pivot {
    uint32_t row;
    uint32_t column;
  };
  std::vector<Pivot> pivots;
  Positions set_aside;   // columns
  Positions other_rows;  // the equations that are left to settle those
};

Triangulation triangulate(const SparseMatrix& checks, const SparseMatrix& transposed, const Positions& unknown);

}  // namespace fecsim
