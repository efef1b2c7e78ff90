// Solving a linear code's checks for the erased symbols.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/core/kernels/elimination.hpp"

namespace fecsim {

// Where several codewords fit, it takes the one that is 0 at each erasure whose column depends on earlier ones.
class ErasureSolver {
 public:
  explicit ErasureSolver(const LinearCode& code) : code_(code), columns_(code.form().check_columns()) {}

  struct Solution {
    std::optional<Word> codeword;  // one that agrees with every unerased symbol
    Positions independent;         // the erasures that it solved for; all of them if it is unique
  };
  Solution solve(const Received& received) const;

  bool solves_batches() const;
  // Writes to `codewords`, which means nothing in the lanes that have no solution. The batch must have erasure flags.
  Solvability solve_batch(const Batch& words, Rows codewords) const;

 private:
  const LinearCode& code_;
  Matrix columns_;
};

}  // namespace fecsim
