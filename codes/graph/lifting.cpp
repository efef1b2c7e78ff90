#include "codes/graph/lifting.hpp"

namespace fecsim {

SparseMatrix lift(size_t block_rows, size_t block_columns, const std::vector<Circulant>& circulants, size_t z) {
  std::vector<SparseMatrix::Indices> rows(block_rows * z);
  for (const auto& [row, column, shift] : circulants) {
    for (size_t i = 0; i < z; ++i) rows[row * z + i].push_back(column * z + (i + shift) % z);
  }
  return {block_columns * z, std::move(rows)};
}

SparseMatrix lift(const std::vector<Integers>& shifts, size_t z) {
  std::vector<Circulant> circulants;
  for (size_t row = 0; row < shifts.size(); ++row) {
    for (size_t column = 0; column < shifts[row].size(); ++column) {
      if (shifts[row][column] >= 0) circulants.push_back({row, column, static_cast<size_t>(shifts[row][column])});
    }
  }
  return lift(shifts.size(), shifts.front().size(), circulants, z);
}

}  // namespace fecsim
