// A table of symbols.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "fecsim/parts/word.hpp"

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

// A binary matrix, as the columns of each row's ones. Copies share the entries.
class SparseMatrix {
 public:
  using Indices = std::vector<uint32_t>;

  SparseMatrix() : SparseMatrix(0, {}) {}
  // A row's columns may come in any order, and one that is there twice cancels.
  SparseMatrix(size_t columns, std::vector<Indices> rows);
  // With a one wherever `dense` is not zero.
  explicit SparseMatrix(const Matrix& dense);

  size_t rows() const { return lists_->starts.size() - 1; }
  size_t columns() const { return columns_; }
  size_t ones() const { return lists_->entries.size(); }
  // Ascending.
  std::span<const uint32_t> operator[](size_t row) const {
    return std::span(lists_->entries).subspan(lists_->starts[row], lists_->starts[row + 1] - lists_->starts[row]);
  }

  // All rows one after another; and where each starts, followed by the end of the last.
  std::span<const uint32_t> entries() const { return lists_->entries; }
  std::span<const uint32_t> starts() const { return lists_->starts; }

  SparseMatrix transposed() const;

  friend bool operator==(const SparseMatrix& a, const SparseMatrix& b) {
    return a.columns_ == b.columns_ && *a.lists_ == *b.lists_;
  }

 private:
  struct Lists {
    Indices starts{0};
    Indices entries;
    friend bool operator==(const Lists&, const Lists&) = default;
  };

  size_t columns_;
  std::shared_ptr<const Lists> lists_;
};

}  // namespace fecsim
