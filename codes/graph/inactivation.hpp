// Solving the sparse equations that one word leaves, by inactivation: an unknown that peeling is stuck on is set aside
// as if it were known, and a small dense system settles those.
#pragma once

#include "codes/graph/dense_bits.hpp"
#include "codes/graph/dense_checks.hpp"
#include "codes/graph/triangulation.hpp"

namespace fecsim {

// The unknowns are bits or bytes. It keeps its memory from word to word, so threads cannot share one.
class Inactivation {
 public:
  // With `dense` checks, every column must be among the unknowns. It refers to both arguments.
  explicit Inactivation(const SparseMatrix& equations, const DenseChecks* dense = nullptr);

  // Takes these rows, as sums of these columns alone. From here on, each is known by its place in its list.
  const Triangulation& arrange(const Positions& rows, const Positions& unknown);
  // Whether exactly one set of values gives the rows these sums.
  bool solve(WordView sums);
  const Word& values() const { return values_; }

  // For all but the dense system.
  static size_t working_bytes(const SparseMatrix& equations) {
    return 8 * equations.ones() + 4 * sizeof(Row) * (equations.rows() + equations.columns());
  }

 private:
  size_t dense_count() const { return dense_ != nullptr ? dense_->count : 0; }
  SparseRows rows() const { return {row_starts_, columns_in_rows_}; }
  void transpose(size_t columns);
  DenseBits dense_system(WordView sums) const;

  const SparseMatrix& equations_;
  const DenseChecks* dense_;
  SparseMatrix::Indices places_;  // of each column among the unknowns
  SparseMatrix::Indices row_starts_;
  SparseMatrix::Indices columns_in_rows_;
  SparseMatrix::Indices column_starts_;
  SparseMatrix::Indices rows_in_columns_;
  Triangulation order_;
  Word values_;
};

}  // namespace fecsim
