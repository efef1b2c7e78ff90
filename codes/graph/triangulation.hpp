// Putting sparse equations in an order in which each gives one more unknown (Richardson and Urbanke).
#pragma once

#include "codes/core/matrix.hpp"

namespace fecsim {

// The rows of a sparse matrix, in lists that someone else owns.
class SparseRows {
 public:
  SparseRows(std::span<const uint32_t> starts, std::span<const uint32_t> entries)
      : starts_(starts), entries_(entries) {}
  SparseRows(const SparseMatrix& matrix) : SparseRows(matrix.starts(), matrix.entries()) {}  // NOLINT(*-explicit-*)

  size_t size() const { return starts_.size() - 1; }
  std::span<const uint32_t> operator[](size_t row) const {
    return entries_.subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }

 private:
  std::span<const uint32_t> starts_;
  std::span<const uint32_t> entries_;
};

// Where no equation has just one unknown left, one is set aside as if it were known.
struct Triangulation {
  struct Pivot {
    uint32_t row;
    uint32_t column;
  };
  std::vector<Pivot> pivots;
  Positions set_aside;   // columns
  Positions other_rows;  // the equations that are left to settle those
};

Triangulation triangulate(SparseRows checks, SparseRows transposed, const Positions& unknown);

}  // namespace fecsim
