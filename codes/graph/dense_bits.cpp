// Elimination by the method of the four Russians. M4RI has it, but builds tables as it loads, which would slow the
// start of every command by a twentieth.
#include "codes/graph/dense_bits.hpp"

#include "codes/algebra/packed_bits.hpp"
#include "codes/core/error.hpp"

namespace fecsim {

DenseBits::DenseBits(size_t rows, size_t columns)
    : rows_(std::max<size_t>(rows, 1)), width_(whole_rows(std::max<size_t>(columns, 1)) / 64) {
  constexpr size_t kMostBits = size_t{1} << 34;
  if (rows * columns > kMostBits) {
    refuse(
        "this needs a dense matrix of {} by {} bits, which is above the limit of 2 GB; in a check matrix, put columns "
        "that "
        "form a triangle last",
        rows, columns);
  }
  limbs_ = std::make_unique<uint64_t[]>(rows_ * width_);
}

// The pivots from number `first` on are clear in each other's columns, but not yet taken from the other rows.
void DenseBits::take_pivot(size_t column, size_t first, Positions& pivots) {
  const auto would_have_one = [&](size_t row) {
    bool one = has_one(row, column);
    for (size_t i = first; i < pivots.size(); ++i) one ^= has_one(row, pivots[i]) && has_one(i, column);
    return one;
  };
  const size_t place = pivots.size();
  size_t row = place;
  while (row < rows_ && !would_have_one(row)) ++row;
  if (row == rows_) return;
  const std::span<uint64_t> pivot = (*this)[place];
  if (row != place) std::ranges::swap_ranges((*this)[row], pivot);
  for (size_t i = first; i < place; ++i) {
    if (has_one(place, pivots[i])) xor_limbs(pivot, (*this)[i], pivot);
  }
  for (size_t i = first; i < place; ++i) {
    if (has_one(i, column)) xor_limbs((*this)[i], pivot, (*this)[i]);
  }
  pivots.push_back(column);
}

// Each row takes one entry from a table of all the sums of those pivots.
void DenseBits::clear_columns(size_t first, const Positions& pivots, bool above_too) {
  const size_t count = pivots.size() - first;
  const size_t start = pivots[first] / 64;
  const size_t length = width_ - start;
  std::vector<uint64_t> table(length << count);
  const auto sum = [&](size_t subset) { return std::span(table).subspan(subset * length, length); };
  for (size_t subset = 1; subset < size_t{1} << count; ++subset)
    xor_limbs(sum(subset & (subset - 1)), (*this)[first + std::countr_zero(subset)].subspan(start), sum(subset));
  for (size_t row = above_too ? 0 : pivots.size(); row < rows_; ++row) {
    if (row >= first && row < pivots.size()) continue;
    size_t subset = 0;
    for (size_t i = 0; i < count; ++i) subset |= size_t{has_one(row, pivots[first + i])} << i;
    const std::span<uint64_t> rest = (*this)[row].subspan(start);
    if (subset != 0) xor_limbs(rest, sum(subset), rest);
  }
}

Positions DenseBits::echelonise(bool reduced) {
  const size_t at_once = std::clamp<size_t>(std::bit_width(rows_ / 8), 1, 10);
  Positions pivots;
  for (size_t column = 0; column < 64 * width_ && pivots.size() < rows_;) {
    const size_t first = pivots.size();
    for (; column < 64 * width_ && pivots.size() < first + at_once; ++column) take_pivot(column, first, pivots);
    if (pivots.size() > first) clear_columns(first, pivots, reduced);
  }
  return pivots;
}

}  // namespace fecsim
