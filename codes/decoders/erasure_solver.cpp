#include "codes/decoders/erasure_solver.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/kernels/rows.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

ErasureSolver::Solution ErasureSolver::solve(const Received& received) const {
  const Field& field = code_.field();
  const size_t s = received.erasures.size();
  const Word syndrome = code_.form().syndrome(received.symbols);
  Matrix system(syndrome.size(), s + 1);
  for (size_t j = 0; j < syndrome.size(); ++j) {
    for (size_t i = 0; i < s; ++i) system[j][i] = columns_[received.erasures[i]][j];
    system[j][s] = field.negate(syndrome[j]);
  }

  Solution solution{.codeword = received.symbols, .independent = {}};
  for (const size_t pivot : row_reduce(field, system)) {
    if (pivot == s) return {.codeword = std::nullopt, .independent = solution.independent};
    (*solution.codeword)[received.erasures[pivot]] = system[solution.independent.size()][s];
    solution.independent.push_back(received.erasures[pivot]);
  }
  return solution;
}

// The kernel keeps up to three rows for each entry of the check matrix.
bool ErasureSolver::solves_batches() const {
  return code_.shape().q == 2 && columns_.rows() * columns_.columns() <= 1 << 17;
}

Solvability ErasureSolver::solve_batch(const Batch& words, Rows codewords) const {
  Scratch scratch;
  const Batch syndromes = scratch.batch(code_.redundancy(), 1);
  code_.form().syndrome_batch(words, syndromes);
  const Solvability solvability = solve_by_lane(columns_, words.erased, syndromes.bits, codewords);
  or_rows(codewords, words.bits, codewords);
  return solvability;
}

}  // namespace fecsim
