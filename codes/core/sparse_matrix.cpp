#include <numeric>
#include <stdexcept>

#include "codes/core/matrix.hpp"

namespace fecsim {
namespace {

std::vector<SparseMatrix::Indices> supports_of(const Matrix& dense) {
  std::vector<SparseMatrix::Indices> rows(dense.rows());
  for (size_t i = 0; i < dense.rows(); ++i) {
    for (uint32_t j = 0; j < dense.columns(); ++j) {
      if (dense[i][j] != 0) rows[i].push_back(j);
    }
  }
  return rows;
}

}  // namespace

SparseMatrix::SparseMatrix(size_t columns, std::vector<Indices> rows) : columns_(columns) {
  Lists lists;
  for (Indices& row : rows) {
    std::ranges::sort(row);
    if (!row.empty() && row.back() >= columns) throw std::out_of_range("a sparse row has a one beyond its last column");
    for (const uint32_t column : row) {
      const bool cancels = lists.entries.size() > lists.starts.back() && lists.entries.back() == column;
      cancels ? lists.entries.pop_back() : lists.entries.push_back(column);
    }
    lists.starts.push_back(lists.entries.size());
  }
  lists_ = std::make_shared<const Lists>(std::move(lists));
}

SparseMatrix::SparseMatrix(const Matrix& dense) : SparseMatrix(dense.columns(), supports_of(dense)) {}

SparseMatrix SparseMatrix::transposed() const {
  Lists lists{.starts = Indices(columns_ + 1), .entries = Indices(ones())};
  for (const uint32_t column : lists_->entries) ++lists.starts[column + 1];
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  Indices next = lists.starts;
  for (uint32_t row = 0; row < rows(); ++row) {
    for (const uint32_t column : (*this)[row]) lists.entries[next[column]++] = row;
  }
  SparseMatrix result(rows(), {});
  result.lists_ = std::make_shared<const Lists>(std::move(lists));
  return result;
}

}  // namespace fecsim
