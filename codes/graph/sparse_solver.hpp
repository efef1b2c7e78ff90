// Solving sparse checks for some of their columns, in every lane: substitution, and a small dense system for the gap.
#pragma once

#include "codes/graph/triangulation.hpp"
#include "codes/simd/bit_map.hpp"

namespace fecsim {

class SparseSolver {
 public:
  SparseSolver(const SparseMatrix& checks, const Positions& unknown);

  // Unknowns that the checks leave open, given the rest.
  const Positions& free() const { return free_; }
  // The dimension of the sums of checks that have no unknown.
  size_t spare_checks() const { return spare_.size(); }

  // Writes the unknown bits of `word` but for the free ones, so that every check holds if that is possible.
  void solve(Rows word) const;

  // Up to 512 of those sums, from number `first` on, one in each lane: the row of each check says which have it.
  void sums_of_checks(size_t first, Rows by_check) const;

 private:
  void substitute(Rows word) const;
  void settle_gap();

  SparseMatrix checks_;
  SparseMatrix transposed_;
  Triangulation order_;
  Positions settled_;  // those set aside that are not free
  Positions free_;
  BitMap gap_;                                // from the syndromes of the other rows to the settled bits
  std::vector<SparseMatrix::Indices> spare_;  // the rows in each sum that are no pivot's
};

// The sum of a word's bits in one check.
inline Row syndrome_of(std::span<const uint32_t> check, ConstRows word) {
  Row sum{};
  for (const uint32_t column : check) sum ^= word[column];
  return sum;
}

// The lanes in which some check does not hold.
Row unsatisfied_lanes(const SparseMatrix& checks, ConstRows word);

// Systematic encoding for any sparse check matrix.
struct SparseEncoder {
  Positions information;  // ascending
  SparseSolver solver;    // for the other columns
};

// On the leftmost information set among the columns that are not in `unsent`, which ascends. If the others hold none,
// it has some of those too.
SparseEncoder leftmost_encoder(const SparseMatrix& checks, const Positions& unsent);

}  // namespace fecsim
