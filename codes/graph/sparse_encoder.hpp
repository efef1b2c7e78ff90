// Systematic encoding for any sparse check matrix.
#pragma once

#include "codes/graph/sparse_solver.hpp"

namespace fecsim {

struct SparseEncoder {
  Positions information;  // ascending
  SparseSolver solver;    // for the other columns
};

// On the leftmost information set among the columns that are not in `unsent`, which ascends. If the others hold none,
// it has some of those too.
SparseEncoder leftmost_encoder(const SparseMatrix& checks, const Positions& unsent);

}  // namespace fecsim
