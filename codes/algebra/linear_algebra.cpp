#include "codes/algebra/linear_algebra.hpp"

#include "codes/algebra/packed_bits.hpp"

namespace fecsim {
namespace {

// `entry(row, column)` reads the matrix, and `eliminate(row, top, column)` moves `row` to `top` and clears the rest
// of the column with it.
template <class Entry, class Eliminate>
Positions find_pivots(size_t rows, const Positions& columns, const Entry& entry, const Eliminate& eliminate) {
  Positions pivots;
  for (const size_t column : columns) {
    size_t row = pivots.size();
    while (row < rows && entry(row, column) == 0) ++row;
    if (row == rows) continue;
    eliminate(row, pivots.size(), column);
    pivots.push_back(column);
  }
  return pivots;
}

Positions reduce_bits(Matrix& matrix, const Positions& columns) {
  PackedBits bits(matrix);
  const auto entry = [&](size_t row, size_t column) { return bits.at(row, column); };
  Positions pivots = find_pivots(matrix.rows(), columns, entry, [&](size_t row, size_t top, size_t column) {
    if (row != top) std::ranges::swap_ranges(bits[row], bits[top]);
    for (size_t other = 0; other < matrix.rows(); ++other) {
      if (other != top && bits.at(other, column) != 0) xor_limbs(bits[other], bits[top], bits[other]);
    }
  });
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (size_t j = 0; j < matrix.columns(); ++j) matrix[i][j] = bits.at(i, j);
  }
  return pivots;
}

}  // namespace

Word multiply(const Field& field, WordView word, const Matrix& matrix) {
  Word product(matrix.columns());
  for (size_t i = 0; i < word.size(); ++i) field.add_multiple(product, word[i], matrix[i]);
  return product;
}

Positions row_reduce(const Field& field, Matrix& matrix, const Positions& columns) {
  if (field.q() == 2) return reduce_bits(matrix, columns);
  const auto entry = [&](size_t row, size_t column) { return matrix[row][column]; };
  return find_pivots(matrix.rows(), columns, entry, [&](size_t row, size_t top, size_t column) {
    if (row != top) std::ranges::swap_ranges(matrix[row], matrix[top]);
    const Symbol scale = field.inverse(matrix[top][column]);
    for (Symbol& symbol : matrix[top]) symbol = field.multiply(symbol, scale);
    for (size_t other = 0; other < matrix.rows(); ++other) {
      if (other != top) field.add_multiple(matrix[other], field.negate(matrix[other][column]), matrix[top]);
    }
  });
}

Positions row_reduce(const Field& field, Matrix& matrix) {
  return row_reduce(field, matrix, complement({}, matrix.columns()));
}

Matrix inverse(const Field& field, const Matrix& matrix) {
  const size_t size = matrix.rows();
  Matrix augmented(size, 2 * size);
  for (size_t i = 0; i < size; ++i) {
    std::ranges::copy(matrix[i], augmented[i].begin());
    augmented[i][size + i] = 1;
  }
  const Positions left = row_reduce(field, augmented);
  return augmented.columns_at(complement(left, 2 * size));
}

}  // namespace fecsim
