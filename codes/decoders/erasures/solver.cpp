#include "codes/decoders/erasures/solver.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"
#include "codes/decoders/lane_lists.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

// The kernel keeps up to three rows for each entry of its matrix.
ErasureSolver::ErasureSolver(const LinearCode& code) : code_(code), columns_(code.form().check_columns()) {
  const Field& field = code.field();
  const size_t m = field.width();
  if (field.p() != 2 || columns_.rows() * columns_.columns() * m * m > 1 << 17) return;
  Matrix& bits = columns_of_bits_.emplace(columns_.rows() * m, columns_.columns() * m);
  for (size_t i = 0; i < bits.rows(); ++i) {
    for (size_t j = 0; j < bits.columns(); ++j)
      bits[i][j] = field.multiply(Symbol{1} << (m - 1 - i % m), columns_[i / m][j / m]) >> (m - 1 - j % m) & 1;
  }
}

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

ErasureSolver::Reduction ErasureSolver::reduce(WordView syndrome, const Positions& unknown) const {
  check_for_stop();
  const Field& field = code_.field();
  const size_t s = unknown.size();
  Matrix system(syndrome.size(), s + 1);
  for (size_t j = 0; j < syndrome.size(); ++j) {
    for (size_t i = 0; i < s; ++i) system[j][i] = columns_[unknown[i]][j];
    system[j][s] = field.negate(syndrome[j]);
  }
  Positions pivots = row_reduce(field, system);
  const bool is_solvable = pivots.empty() || pivots.back() != s;
  if (!is_solvable) pivots.pop_back();
  return {std::move(system), std::move(pivots), is_solvable};
}

ErasureSolver::Solution ErasureSolver::solve(const Word& symbols, const Word& syndrome,
                                             const Positions& unknown) const {
  const Reduction reduction = reduce(syndrome, unknown);
  Solution solution{.codeword = reduction.is_solvable ? std::optional(symbols) : std::nullopt, .independent = {}};
  for (size_t i = 0; i < reduction.pivots.size(); ++i) {
    const size_t position = unknown[reduction.pivots[i]];
    if (solution.codeword) (*solution.codeword)[position] = code_.field().add(symbols[position], reduction.value(i));
    solution.independent.push_back(position);
  }
  return solution;
}

Solvability ErasureSolver::solve_batch(const Batch& words, const Row& lanes, Rows codewords, Rows independent) const {
  Scratch scratch;
  const Batch syndromes = code_.form().syndromes_of(words, scratch);
  std::ranges::copy(words.erased, independent.begin());
  keep_groups({&lanes, 1}, independent);
  const Solvability solvability = columns_of_bits_ ? solve_bits(syndromes, codewords, independent)
                                                   : solve_lanes(syndromes, {codewords, words.width}, independent);
  add_rows(code_.field(), words.bits, codewords, codewords);
  return solvability;
}

// A symbol's column depends on earlier ones exactly if the columns of all its bits do.
Solvability ErasureSolver::solve_bits(const Batch& syndromes, Rows solution, Rows independent) const {
  Scratch scratch;
  const Rows unknown = scratch.rows(solution.size());
  for (size_t i = 0; i < unknown.size(); ++i) unknown[i] = independent[i / syndromes.width];
  const Solvability solvability = solve_by_lane(*columns_of_bits_, unknown, syndromes.bits, solution);
  or_groups(unknown, independent);
  return solvability;
}

Solvability ErasureSolver::solve_lanes(const Batch& syndromes, const Batch& solution, Rows independent) const {
  Scratch scratch;
  const auto symbols = scratch.array<PerLane<uint32_t>>(syndromes.length());
  for (size_t j = 0; j < symbols.size(); ++j) rows_to_values(syndromes.symbol(j), symbols[j]);
  const Row lanes = or_all(independent);
  LaneLists erasures(independent, scratch);
  std::ranges::fill(independent, Row{});
  std::ranges::fill(solution.bits, Row{});
  Solvability solvability{.none = or_all(syndromes.bits), .many = {}};
  Word syndrome(symbols.size());
  lanes.for_each_lane([&](size_t lane) {
    for (size_t j = 0; j < symbols.size(); ++j) syndrome[j] = symbols[j][lane];
    const Positions& unknown = erasures.of(lane);
    const Reduction reduction = reduce(syndrome, unknown);
    solvability.none.set(lane, !reduction.is_solvable);
    solvability.many.set(lane, reduction.pivots.size() < unknown.size());
    for (size_t i = 0; i < reduction.pivots.size(); ++i) {
      independent[unknown[reduction.pivots[i]]].flip(lane);
      solution.set_symbol(unknown[reduction.pivots[i]], lane, reduction.value(i));
    }
  });
  return solvability;
}

// Every set of positions that a lane's erasures leave room for is erased in turn.
Row ErasureSolver::solve_batch_with_errors(const Batch& words, const Row& lanes, const Guarantee& guarantee) const {
  Scratch scratch;
  const Batch guessed{.bits = words.bits, .width = words.width, .erased = scratch.copy_of(words.erased)};
  const Rows codewords = scratch.rows(words.bits.size());
  const Rows independent = scratch.rows(words.length());
  Row unsolved = lanes;
  const auto erase_more = [&](const auto& again, size_t first, size_t errors) -> void {
    Row open = unsolved & has_room_for(errors, words, guarantee);
    for (size_t position = first; position < words.length() && (open &= unsolved).any(); ++position) {
      guessed.erased[position] = Row::filled(true);
      const Row solved = open & ~solve_batch(guessed, open, codewords, independent).none;
      copy_lanes(solved, codewords, words.bits);
      unsolved ^= solved;
      again(again, position + 1, errors + 1);
      guessed.erased[position] = words.erased[position];
    }
  };
  erase_more(erase_more, 0, 1);
  return unsolved;
}

}  // namespace fecsim
