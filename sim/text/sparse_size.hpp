// How large a matrix in a sparse format may say that it is.
#pragma once

#include <functional>

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "codes/core/matrix.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::text {

// A reader calls it as soon as the file has given the size, and it may refuse.
using SizeCheck = std::function<void(size_t rows, size_t columns)>;

inline void require_sparse_size(size_t rows, size_t columns) {
  if (columns > kMaxSparseLength) refuse("{} columns are more than the limit of {}", columns, kMaxSparseLength);
  if (rows > kMaxMatrixRows) refuse("{} rows are more than the limit of {}", rows, kMaxMatrixRows);
}

inline void require_few_ones(size_t ones) {
  if (ones > kMaxOnes) refuse("the matrix has {} ones, above the limit of {}", ones, kMaxOnes);
}

// The entries of a sparse matrix that are neither 0 nor 1. A reader that is given no such list refuses them.
struct LargerEntry {
  size_t row;
  size_t column;
  Symbol value;
};
using LargerEntries = std::vector<LargerEntry>;

}  // namespace fecsim::text
