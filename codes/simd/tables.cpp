#include "codes/simd/tables.hpp"

#include <algorithm>

#include "codes/simd/transpose.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/tables.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using TableBytes = hn::CappedTag<uint8_t, 32>;

// Of up to 32 bytes, with the first lowest.
HWY_INLINE uint32_t piece_of_bytes(const uint8_t* bytes, size_t count) {
  const TableBytes tag;
  uint32_t piece = 0;
  size_t i = 0;
  for (; i + hn::MaxLanes(tag) <= count; i += hn::MaxLanes(tag)) {
    uint64_t bits = 0;
    hn::StoreMaskBits(tag, hn::Eq(hn::LoadU(tag, bytes + i), hn::Set(tag, 1)), reinterpret_cast<uint8_t*>(&bits));
    piece |= static_cast<uint32_t>(bits << i);
  }
  for (; i < count; ++i) piece |= uint32_t{bytes[i]} << i;
  return piece;
}

HWY_INLINE void piece_to_bytes(uint32_t piece, size_t count, uint8_t* bytes) {
  const TableBytes tag;
  size_t i = 0;
  for (; i + hn::MaxLanes(tag) <= count; i += hn::MaxLanes(tag)) {
    const uint64_t bits = piece >> i;
    const auto is_one = hn::LoadMaskBits(tag, reinterpret_cast<const uint8_t*>(&bits));
    hn::StoreU(hn::IfThenElseZero(is_one, hn::Set(tag, 1)), tag, bytes + i);
  }
  for (; i < count; ++i) bytes[i] = piece >> i & 1;
}

// Calls `visit(first, count)` for runs of `kRun` columns. The last overlaps the one before, so only a narrow table has
// a short run, and every other count is a constant.
template <size_t kRun, class Visit>
HWY_INLINE void for_each_run_of_columns(size_t columns, const Visit& visit) {
  if (columns < kRun) return visit(0, columns);
  for (size_t first = 0; first < columns; first += kRun)
    visit(std::min(first, columns - kRun), std::integral_constant<size_t, kRun>());
}

void table_to_bits_kernel(std::span<const uint8_t> table, Rows bits) {
  const size_t columns = bits.size();
  const size_t words = table.size() / columns;
  PerLane<uint32_t> pieces{};
  for_each_run_of_columns<32>(columns, [&](size_t first, auto count) HWY_ATTR {
    for (size_t lane = 0; lane < words; ++lane) pieces[lane] = piece_of_bytes(&table[lane * columns + first], count);
    Row last_first[32];
    values_to_rows(pieces, {last_first, count});
    std::reverse_copy(last_first, last_first + count, &bits[first]);
  });
}

// The table is mostly new memory, whose lines are asked for ahead, since stores would wait for them one by one.
HWY_INLINE void pieces_to_bytes(const PerLane<uint32_t>& pieces, size_t words, size_t count, uint8_t* bytes,
                                size_t stride) {
  constexpr size_t kAhead = 32;
  for (size_t lane = 0; lane < words; ++lane) {
    __builtin_prefetch(bytes + std::min(lane + kAhead, words - 1) * stride + count - 1, 1);
    piece_to_bytes(pieces[lane], count, bytes + lane * stride);
  }
}

void bits_to_table_kernel(ConstRows bits, std::span<uint8_t> table) {
  const size_t columns = bits.size();
  for_each_run_of_columns<32>(columns, [&](size_t first, auto count) HWY_ATTR {
    Row last_first[32];
    std::reverse_copy(&bits[first], &bits[first] + count, last_first);
    PerLane<uint32_t> pieces;
    rows_to_values({last_first, count}, pieces);
    pieces_to_bytes(pieces, table.size() / columns, count, &table[first], columns);
  });
}

HWY_INLINE FloatVector load_floats(const float* from, size_t count) {
  if (count == kPiecesPerVector) return hn::LoadU(Floats(), from);
  float some[kPiecesPerVector] = {};
  std::copy_n(from, count, some);
  return hn::LoadU(Floats(), some);
}

HWY_INLINE void store_floats(FloatVector vector, size_t count, float* to) {
  if (count == kPiecesPerVector) return hn::StoreU(vector, Floats(), to);
  float all[kPiecesPerVector];
  hn::StoreU(vector, Floats(), all);
  std::copy_n(all, count, to);
}

using FloatSquare = FloatVector[kPiecesPerVector];

// Each round turns the binary digits of an entry's index by one place.
HWY_INLINE void transpose_floats([[maybe_unused]] FloatSquare& square) {
#if HWY_TARGET != HWY_SCALAR
  constexpr size_t kHalf = kPiecesPerVector / 2;
#pragma GCC unroll 4
  for (size_t turned = 1; turned < kPiecesPerVector; turned *= 2) {
    FloatSquare next;
#pragma GCC unroll 8
    for (size_t i = 0; i < kHalf; ++i) {
      next[i] = hn::ConcatEven(Floats(), square[2 * i + 1], square[2 * i]);
      next[kHalf + i] = hn::ConcatOdd(Floats(), square[2 * i + 1], square[2 * i]);
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < kPiecesPerVector; ++i) square[i] = next[i];
  }
#endif
}

// The lanes of a vector lie this far apart.
inline constexpr size_t kLanesApart = kLanes / kPieces;

HWY_INLINE size_t lane_of_slot(size_t slot) { return slot % kPieces * kLanesApart + slot / kPieces; }

// Each direction takes its squares in the order in which they are written, which halves its time.
void table_to_values_kernel(std::span<const float> table, SoftValues values) {
  const size_t columns = values.size();
  const size_t words = table.size() / columns;
  for_each_run_of_columns<kPiecesPerVector>(columns, [=](size_t first, auto count) HWY_ATTR {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
      FloatSquare square;
#pragma GCC unroll 16
      for (size_t i = 0; i < kPiecesPerVector; ++i) {
        const size_t lane = lane_of_slot(slot) + i * kLanesApart;
        square[i] = lane < words ? load_floats(&table[lane * columns + first], count) : constant(1);
      }
      transpose_floats(square);
      for (size_t i = 0; i < count; ++i) put(square[i], values[first + i], slot);
    }
  });
}

void values_to_table_kernel(SoftValues values, std::span<float> table) {
  const size_t columns = values.size();
  const size_t words = table.size() / columns;
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    if (lane_of_slot(slot) >= words) continue;
    for_each_run_of_columns<kPiecesPerVector>(columns, [=](size_t first, auto count) HWY_ATTR {
      FloatSquare square;
#pragma GCC unroll 16
      for (size_t i = 0; i < kPiecesPerVector; ++i) square[i] = i < count ? at(values[first + i], slot) : constant(0);
      transpose_floats(square);
#pragma GCC unroll 16
      for (size_t i = 0; i < kPiecesPerVector; ++i) {
        const size_t lane = lane_of_slot(slot) + i * kLanesApart;
        if (lane < words) store_floats(square[i], count, &table[lane * columns + first]);
      }
    });
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(table_to_bits_kernel);
HWY_EXPORT(bits_to_table_kernel);
HWY_EXPORT(table_to_values_kernel);
HWY_EXPORT(values_to_table_kernel);

void table_to_bits(std::span<const uint8_t> table, Rows bits) {
  if (!bits.empty()) HWY_DYNAMIC_DISPATCH(table_to_bits_kernel)(table, bits);
}

void bits_to_table(ConstRows bits, std::span<uint8_t> table) {
  if (!table.empty()) HWY_DYNAMIC_DISPATCH(bits_to_table_kernel)(bits, table);
}

void table_to_values(std::span<const float> table, SoftValues values) {
  if (!values.empty()) HWY_DYNAMIC_DISPATCH(table_to_values_kernel)(table, values);
}

void values_to_table(SoftValues values, std::span<float> table) {
  if (!table.empty()) HWY_DYNAMIC_DISPATCH(values_to_table_kernel)(values, table);
}

}  // namespace fecsim
#endif
