// A large dense binary matrix.
#pragma once

#include <memory>

#include "codes/core/row.hpp"
#include "codes/core/word.hpp"

namespace fecsim {

class DenseBits {
 public:
  // All zero. Each row has room for a whole number of `Row`s. Refuses more than two gigabytes.
  DenseBits(size_t rows, size_t columns);

  std::span<uint64_t> operator[](size_t row) const { return {limbs_.get() + row * width_, width_}; }
  bool has_one(size_t row, size_t column) const { return ((*this)[row][column / 64] >> column % 64 & 1) != 0; }
  void flip(size_t row, size_t column) const { (*this)[row][column / 64] ^= uint64_t{1} << column % 64; }
  // Its columns from `first` on, which is a multiple of 512.
  void set(size_t row, size_t first, const Row& bits) const {
    std::ranges::copy(bits.limbs, &(*this)[row][first / 64]);
  }

  // To row echelon form, reduced or not. Gives the column of each row's first one, as far as they have any.
  Positions echelonise(bool reduced);

 private:
  void take_pivot(size_t column, size_t first, Positions& pivots);
  void clear_columns(size_t first, const Positions& pivots, bool above_too);

  size_t rows_;
  size_t width_;  // in limbs
  std::unique_ptr<uint64_t[]> limbs_;
};

inline size_t whole_rows(size_t bits) { return (bits + kLanes - 1) / kLanes * kLanes; }

}  // namespace fecsim
