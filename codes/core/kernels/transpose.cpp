#include "codes/core/kernels/transpose.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/core/kernels/transpose.cpp"
#include <hwy/foreach_target.h>

#include "codes/core/kernels/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using Square = hn::Vec<Pieces>[32];

// Swaps the off-diagonal blocks of side kSide in a square of 32 by 32 bits; five sizes make a transposition.
template <int kSide>
HWY_INLINE void swap_blocks(Square& square, uint32_t low_columns) {
  const auto mask = hn::Set(Pieces(), low_columns);
#pragma GCC unroll 16
  for (int pair = 0; pair < 16; ++pair) {
    const int i = pair / kSide * 2 * kSide + pair % kSide;
    const auto differing = hn::And(hn::Xor(hn::ShiftRight<kSide>(square[i]), square[i + kSide]), mask);
    square[i] = hn::Xor(square[i], hn::ShiftLeft<kSide>(differing));
    square[i + kSide] = hn::Xor(square[i + kSide], differing);
  }
}

HWY_INLINE void transpose(Square& square) {
  swap_blocks<16>(square, 0x0000FFFF);
  swap_blocks<8>(square, 0x00FF00FF);
  swap_blocks<4>(square, 0x0F0F0F0F);
  swap_blocks<2>(square, 0x33333333);
  swap_blocks<1>(square, 0x55555555);
}

constexpr size_t kPieces = PerLane<uint32_t>::kPieces;

void to_values_kernel(ConstRows rows, PerLane<uint32_t>& values) {
  for (size_t first = 0; first < kPieces; first += kPiecesPerVector) {
    Square square;
#pragma GCC unroll 32
    for (size_t bit = 0; bit < 32; ++bit) {
      square[bit] = bit < rows.size() ? load_pieces(rows[rows.size() - 1 - bit], first) : hn::Zero(Pieces());
    }
    transpose(square);
#pragma GCC unroll 32
    for (size_t j = 0; j < 32; ++j) hn::Store(square[j], Pieces(), &values.slots[j * kPieces + first]);
  }
}

void to_rows_kernel(const PerLane<uint32_t>& values, Rows rows) {
  for (size_t first = 0; first < kPieces; first += kPiecesPerVector) {
    Square square;
#pragma GCC unroll 32
    for (size_t j = 0; j < 32; ++j) square[j] = hn::Load(Pieces(), &values.slots[j * kPieces + first]);
    transpose(square);
#pragma GCC unroll 32
    for (size_t bit = 0; bit < 32; ++bit) {
      if (bit < rows.size()) store_pieces(square[bit], rows[rows.size() - 1 - bit], first);
    }
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(to_values_kernel);
HWY_EXPORT(to_rows_kernel);

void rows_to_values(ConstRows rows, PerLane<uint32_t>& values) { HWY_DYNAMIC_DISPATCH(to_values_kernel)(rows, values); }

void values_to_rows(const PerLane<uint32_t>& values, Rows rows) { HWY_DYNAMIC_DISPATCH(to_rows_kernel)(values, rows); }

}  // namespace fecsim
#endif
