#include "codes/simd/transpose.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/transpose.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Swaps the off-diagonal blocks of side kSide in squares of bits, and then all smaller ones, which transposes them.
template <size_t kSide, size_t kBits>
HWY_INLINE void swap_blocks(hn::Vec<Pieces> (&square)[kBits]) {
  const auto low_columns = hn::Set(Pieces(), UINT32_MAX / ((1U << kSide) + 1));
#pragma GCC unroll 16
  for (size_t pair = 0; pair < kBits / 2; ++pair) {
    const size_t i = pair / kSide * 2 * kSide + pair % kSide;
    const auto differing = hn::And(hn::Xor(hn::ShiftRight<kSide>(square[i]), square[i + kSide]), low_columns);
    square[i] = hn::Xor(square[i], hn::ShiftLeft<kSide>(differing));
    square[i + kSide] = hn::Xor(square[i + kSide], differing);
  }
  if constexpr (kSide > 1) swap_blocks<kSide / 2>(square);
}

template <size_t kBits>
HWY_INLINE void to_values(ConstRows rows, uint32_t* values) {
  for (size_t first = 0; first < kPieces; first += kPiecesPerVector) {
    hn::Vec<Pieces> square[kBits];
#pragma GCC unroll 32
    for (size_t bit = 0; bit < kBits; ++bit) {
      square[bit] = bit < rows.size() ? load_pieces(rows[rows.size() - 1 - bit], first) : hn::Zero(Pieces());
    }
    swap_blocks<kBits / 2>(square);
#pragma GCC unroll 32
    for (size_t j = 0; j < kBits; ++j) hn::Store(square[j], Pieces(), values + j * kPieces + first);
  }
}

template <size_t kBits>
HWY_INLINE void to_rows(const uint32_t* values, Rows rows) {
  for (size_t first = 0; first < kPieces; first += kPiecesPerVector) {
    hn::Vec<Pieces> square[kBits];
#pragma GCC unroll 32
    for (size_t j = 0; j < kBits; ++j) square[j] = hn::Load(Pieces(), values + j * kPieces + first);
    swap_blocks<kBits / 2>(square);
#pragma GCC unroll 32
    for (size_t bit = 0; bit < kBits; ++bit) {
      if (bit < rows.size()) store_pieces(square[bit], rows[rows.size() - 1 - bit], first);
    }
  }
}

void to_values_kernel(ConstRows rows, PerLane<uint32_t>& values) { to_values<32>(rows, values.slots.data()); }
void to_rows_kernel(const PerLane<uint32_t>& values, Rows rows) { to_rows<32>(values.slots.data(), rows); }

// Each 32-bit piece holds two squares side by side.
void to_shorts_kernel(ConstRows rows, ShortPerLane& values) {
  to_values<16>(rows, reinterpret_cast<uint32_t*>(&values));
}
void from_shorts_kernel(const ShortPerLane& values, Rows rows) {
  to_rows<16>(reinterpret_cast<const uint32_t*>(&values), rows);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(to_values_kernel);
HWY_EXPORT(to_rows_kernel);
HWY_EXPORT(to_shorts_kernel);
HWY_EXPORT(from_shorts_kernel);

void rows_to_values(ConstRows rows, PerLane<uint32_t>& values) { HWY_DYNAMIC_DISPATCH(to_values_kernel)(rows, values); }

void values_to_rows(const PerLane<uint32_t>& values, Rows rows) { HWY_DYNAMIC_DISPATCH(to_rows_kernel)(values, rows); }

void rows_to_values(ConstRows rows, ShortPerLane& values) { HWY_DYNAMIC_DISPATCH(to_shorts_kernel)(rows, values); }

void values_to_rows(const ShortPerLane& values, Rows rows) { HWY_DYNAMIC_DISPATCH(from_shorts_kernel)(values, rows); }

}  // namespace fecsim
#endif
