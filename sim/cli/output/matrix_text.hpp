// Matrices in the formats that `linear` reads. They go out a line at a time, so they need not fit in memory.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "codes/core/matrix.hpp"

namespace fecsim {

struct MatrixRows {
  size_t rows;
  size_t columns;
  std::function<Word(size_t)> row;
  std::optional<SparseMatrix> sparse = {};  // the same matrix, if it is at hand
};

using LineWriter = std::function<void(std::string_view)>;

void write_dense(const MatrixRows& matrix, const LineWriter& write);
// The matrix must be binary.
void write_alist(const MatrixRows& matrix, const LineWriter& write);

}  // namespace fecsim
