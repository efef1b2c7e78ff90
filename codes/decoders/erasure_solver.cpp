#include "codes/decoders/erasure_solver.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/kernels/rows.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

namespace fecsim {

ErasureSolver::Solution ErasureSolver::solve(const Received& received) const {
  return solve(received.symbols, code_.form().syndrome(received.symbols), received.erasures);
}

std::optional<Word> ErasureSolver::solve_with_errors(const Received& received, size_t errors) const {
  Positions unknown = received.erasures;
  return guess(received.symbols, code_.form().syndrome(received.symbols), unknown, 0, errors);
}

std::optional<Word> ErasureSolver::guess(const Word& symbols, const Word& syndrome, Positions& unknown, size_t first,
                                         size_t more) const {
  std::optional<Word> codeword = solve(symbols, syndrome, unknown).codeword;
  for (size_t position = first; more > 0 && !codeword && position < symbols.size(); ++position) {
    if (std::ranges::find(unknown, position) != unknown.end()) continue;
    unknown.push_back(position);
    codeword = guess(symbols, syndrome, unknown, position + 1, more - 1);
    unknown.pop_back();
  }
  return codeword;
}

ErasureSolver::Solution ErasureSolver::solve(const Word& symbols, const Word& syndrome,
                                             const Positions& unknown) const {
  check_for_stop();
  const Field& field = code_.field();
  const size_t s = unknown.size();
  Matrix system(syndrome.size(), s + 1);
  for (size_t j = 0; j < syndrome.size(); ++j) {
    for (size_t i = 0; i < s; ++i) system[j][i] = columns_[unknown[i]][j];
    system[j][s] = field.negate(syndrome[j]);
  }

  Positions pivots = row_reduce(field, system);
  const bool solvable = pivots.empty() || pivots.back() != s;
  if (!solvable) pivots.pop_back();
  Solution solution{.codeword = solvable ? std::optional(symbols) : std::nullopt, .independent = {}};
  for (const size_t pivot : pivots) {
    const size_t position = unknown[pivot];
    if (solvable) (*solution.codeword)[position] = field.add(symbols[position], system[solution.independent.size()][s]);
    solution.independent.push_back(position);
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
