// Systematic encoding that takes a band matrix, such as a coupled chain's, a stretch at a time.
#pragma once

#include "codes/graph/sparse_solver.hpp"

namespace fecsim {

// It has the information set of `leftmost_encoder`. For a band matrix its time and memory go with the length.
class StagedEncoder {
 public:
  // With `position_length`, a long chain avoids `unsent` within each position, and not at the cost of earlier ones.
  StagedEncoder(const SparseMatrix& checks, const Positions& unsent, size_t position_length = SIZE_MAX);

  const Positions& information() const { return information_; }
  // Writes the other bits.
  void solve(Rows word) const;

  struct Stage {
    Positions columns;  // of the word, as the solver numbers them; none if it has the whole word
    Positions parity;   // by the solver's numbers
    SparseSolver solver;
  };

 private:
  Positions information_;
  std::vector<Stage> stages_;  // each needs only the information and the stages before it
};

}  // namespace fecsim
