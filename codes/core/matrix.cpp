#include "codes/core/matrix.hpp"

#include "codes/core/error.hpp"

namespace fecsim {

Matrix::Matrix(size_t rows, size_t columns) : rows_(rows), columns_(columns) {
  if (columns != 0 && rows > kMaxEntries / columns) {
    refuse("a matrix of {} by {} is too large; the limit is {} entries", rows, columns, kMaxEntries);
  }
  entries_.resize(rows * columns);
}

Matrix::Matrix(const std::vector<Word>& rows) : Matrix(rows.size(), rows.empty() ? 0 : rows[0].size()) {
  for (size_t i = 0; i < rows_; ++i) {
    if (rows[i].size() != columns_) refuse("row {} has {} entries, but row 1 has {}", i + 1, rows[i].size(), columns_);
    std::ranges::copy(rows[i], (*this)[i].begin());
  }
}

Matrix Matrix::identity(size_t size) {
  Matrix matrix(size, size);
  for (size_t i = 0; i < size; ++i) matrix[i][i] = 1;
  return matrix;
}

Matrix Matrix::transposed() const {
  Matrix result(columns_, rows_);
  for (size_t i = 0; i < rows_; ++i) {
    for (size_t j = 0; j < columns_; ++j) result[j][i] = (*this)[i][j];
  }
  return result;
}

Matrix Matrix::columns_at(const Positions& positions) const {
  Matrix result(rows_, positions.size());
  for (size_t i = 0; i < rows_; ++i) {
    for (size_t j = 0; j < positions.size(); ++j) result[i][j] = (*this)[i][positions[j]];
  }
  return result;
}

Matrix Matrix::top_rows(size_t count) const {
  Matrix result(count, columns_);
  std::copy_n(entries_.begin(), count * columns_, result.entries_.begin());
  return result;
}

}  // namespace fecsim
