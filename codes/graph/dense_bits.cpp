#include "codes/graph/dense_bits.hpp"

#include <m4ri/m4ri.h>

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

mzd_t* allocate(size_t rows, size_t columns) {
  constexpr size_t kMostBits = size_t{1} << 34;
  if (rows * columns > kMostBits) {
    refuse(
        "its encoder needs a dense matrix of {} by {} bits, which is above the limit of 2 GB; put columns that form a "
        "triangle last",
        rows, columns);
  }
  return mzd_init(static_cast<rci_t>(std::max<size_t>(rows, 1)),
                  static_cast<rci_t>(whole_rows(std::max<size_t>(columns, 1))));
}

}  // namespace

DenseBits::DenseBits(size_t rows, size_t columns) : matrix_(allocate(rows, columns), mzd_free) {}

std::span<uint64_t> DenseBits::operator[](size_t row) const {
  return {mzd_row(matrix_.get(), static_cast<rci_t>(row)), static_cast<size_t>(matrix_->width)};
}

Positions DenseBits::echelonise(bool reduced) {
  Positions firsts(mzd_echelonize_m4ri(matrix_.get(), reduced ? 1 : 0, 0));
  for (size_t row = 0; row < firsts.size(); ++row) {
    const std::span<const uint64_t> limbs = (*this)[row];
    const auto limb = std::ranges::find_if(limbs, [](uint64_t bits) { return bits != 0; });
    firsts[row] = 64 * (limb - limbs.begin()) + std::countr_zero(*limb);
  }
  return firsts;
}

}  // namespace fecsim
