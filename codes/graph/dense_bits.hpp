// A large dense binary matrix. The only place that knows M4RI.
#pragma once

#include <memory>

#include "codes/core/row.hpp"
#include "codes/core/word.hpp"

struct mzd_t;

namespace fecsim {

class DenseBits {
 public:
  // All zero. Each row has room for a whole number of `Row`s. Refuses more than two gigabytes.
  DenseBits(size_t rows, size_t columns);

  std::span<uint64_t> operator[](size_t row) const;
  void flip(size_t row, size_t column) const { (*this)[row][column / 64] ^= uint64_t{1} << column % 64; }
  // Its columns from `first` on, which is a multiple of 512.
  void set(size_t row, size_t first, const Row& bits) const {
    std::ranges::copy(bits.limbs, &(*this)[row][first / 64]);
  }

  // To row echelon form, reduced or not. Gives the column of each row's first one, as far as they have any.
  Positions echelonise(bool reduced);

 private:
  std::unique_ptr<mzd_t, void (*)(mzd_t*)> matrix_;
};

inline size_t whole_rows(size_t bits) { return (bits + kLanes - 1) / kLanes * kLanes; }

}  // namespace fecsim
