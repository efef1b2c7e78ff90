// Matrices in the formats that `linear` reads. They go out a line at a time, so they need not fit in memory.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "codes/algebra/field.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

struct MatrixRows {
  size_t rows;
  size_t columns;
  std::function<Word(size_t)> row;
  std::optional<SparseMatrix> sparse = {};  // the same matrix, if it is at hand
  Positions unsent = {};
};

using LineWriter = std::function<void(std::string_view)>;

void write_dense(const MatrixRows& matrix, const LineWriter& write);
void write_matrix_market(const MatrixRows& matrix, const LineWriter& write);
std::string npy_of(const MatrixRows& matrix, size_t q);
// The matrix must be binary. Only this form says which columns are not sent.
void write_quasi_cyclic(const MatrixRows& matrix, const LineWriter& write);
void write_alist(const MatrixRows& matrix, const Field& field, const LineWriter& write);

}  // namespace fecsim
