// Gaussian elimination over GF(2), with a different system in every lane.
#pragma once

#include "codes/core/matrix.hpp"
#include "codes/core/row.hpp"

namespace fecsim {

struct Solvability {
  Row none;  // lanes with no solution
  Row many;  // lanes whose columns are dependent
};

// Finds the sum of a lane's `usable` columns that equals `target`. `columns` holds one column in each of its rows.
// A column that depends on earlier ones is not used, and leaves `usable`.
Solvability solve_by_lane(const Matrix& columns, Rows usable, ConstRows target, Rows solution);

}  // namespace fecsim
