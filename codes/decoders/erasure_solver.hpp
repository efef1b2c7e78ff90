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
  // The first codeword that fits once some `errors` more positions are erased.
  std::optional<Word> solve_with_errors(const Received& received, size_t errors) const;

  bool solves_batches() const;
  // Writes to `codewords`, which means nothing in the lanes that have no solution. The batch must have erasure flags.
  Solvability solve_batch(const Batch& words, Rows codewords) const;

 private:
  Solution solve(const Word& symbols, const Word& syndrome, const Positions& unknown) const;
  std::optional<Word> guess(const Word& symbols, const Word& syndrome, Positions& unknown, size_t first,
                            size_t more) const;

  const LinearCode& code_;
  Matrix columns_;
};

}  // namespace fecsim
