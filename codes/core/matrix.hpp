// A table of symbols. The arithmetic is in codes/algebra.
#pragma once

#include <span>
#include <vector>

#include "codes/core/word.hpp"

namespace fecsim {

class Matrix {
 public:
  static constexpr size_t kMaxEntries = size_t{1} << 25;

  Matrix() = default;
  // All zero. Refuses more than kMaxEntries.
  Matrix(size_t rows, size_t columns);
  // The rows must be equally long.
  explicit Matrix(const std::vector<Word>& rows);
  static Matrix identity(size_t size);

  size_t rows() const { return rows_; }
  size_t columns() const { return columns_; }
  std::span<Symbol> operator[](size_t row) { return {entries_.data() + row * columns_, columns_}; }
  WordView operator[](size_t row) const { return {entries_.data() + row * columns_, columns_}; }

  Matrix transposed() const;
  Matrix columns_at(const Positions& positions) const;
  Matrix top_rows(size_t count) const;

  friend bool operator==(const Matrix&, const Matrix&) = default;

 private:
  size_t rows_ = 0;
  size_t columns_ = 0;
  std::vector<Symbol> entries_;
};

}  // namespace fecsim
