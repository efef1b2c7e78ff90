// The formats of sparse matrices, and how large one may say that it is.
#pragma once

#include <functional>

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "codes/core/matrix.hpp"
#include "codes/core/parameter.hpp"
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

// MacKay's: the numbers of columns and rows; their largest weights; the weight of each column, then of each row; then a
// line for each column, and for each row, with the places of its ones. The lists may be padded with zeros. Those of the
// rows may be left out, and so may the weights; whatever is given twice must agree. If the first line also has q, each
// place is followed by 1 + its entry's logarithm.
SparseMatrix parse_alist(std::string_view text, const SizeCheck& check_size, LargerEntries* larger = nullptr);

// NIST's, by coordinates or as an array.
bool is_matrix_market(std::string_view text);
SparseMatrix parse_matrix_market(std::string_view text, const SizeCheck& check_size, LargerEntries* larger);

// A .qc file: the numbers of block columns and block rows, and the size Z of a block; a line of shifts for each block
// row; then perhaps a line with a 1 for each block column that is sent, and a 0 for each that is not.
GivenChecks parse_quasi_cyclic(std::string_view text, const SizeCheck& check_size);
// A zero block, which may also be written - or NaN, is -1.
Integers shifts_in(std::string_view row);

}  // namespace fecsim::text
