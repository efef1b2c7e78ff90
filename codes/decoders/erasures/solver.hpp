// Solving a linear code's checks for the erased symbols.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/core/decoder.hpp"
#include "codes/decoders/erasures/elimination_kernel.hpp"

namespace fecsim {

// Where several codewords fit, it takes the one that is 0 at each erasure whose column depends on earlier ones.
class ErasureSolver {
 public:
  explicit ErasureSolver(const LinearCode& code);

  struct Solution {
    std::optional<Word> codeword;  // one that agrees with every unerased symbol
    Positions independent;         // the erasures that it solved for; all of them if it is unique
  };
  Solution solve(const Received& received) const;
  // The first codeword that fits once some `errors` more positions are erased.
  std::optional<Word> solve_with_errors(const Received& received, size_t errors) const;

  // The same in `lanes` of a batch that has erasure flags. `codewords` means nothing in the other lanes, or where there
  // is no solution. `independent` gets the flags of the erasures that were solved for.
  Solvability solve_batch(const Batch& words, const Row& lanes, Rows codewords, Rows independent) const;
  // Puts a codeword into `words` in each of the `lanes` that has one within the guarantee, and returns the others.
  Row solve_batch_with_errors(const Batch& words, const Row& lanes, const Guarantee& guarantee) const;

 private:
  struct Reduction {
    Matrix system;
    Positions pivots;  // among the unknowns
    bool is_solvable;

    Symbol value(size_t pivot) const { return system[pivot][system.columns() - 1]; }
  };

  Reduction reduce(WordView syndrome, const Positions& unknown) const;
  Solution solve(const Word& symbols, const Word& syndrome, const Positions& unknown) const;
  std::optional<Word> guess(const Word& symbols, const Word& syndrome, Positions& unknown, size_t first,
                            size_t more) const;
  Solvability solve_bits(const Batch& syndromes, Rows solution, Rows independent) const;
  Solvability solve_lanes(const Batch& syndromes, const Batch& solution, Rows independent) const;

  const LinearCode& code_;
  Matrix columns_;
  std::optional<Matrix> columns_of_bits_;  // in characteristic 2, unless they are too many
};

}  // namespace fecsim
