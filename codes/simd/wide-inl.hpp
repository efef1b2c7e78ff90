// A row in vector registers. Highway compiles each kernel file, and this header with it, once for each
// instruction set; hence the guard that toggles.
#if defined(FECSIM_WIDE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_WIDE_INL
#undef FECSIM_WIDE_INL
#else
#define FECSIM_WIDE_INL
#endif

#include <hwy/highway.h>

#include "codes/core/row.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Limbs = hn::CappedTag<uint64_t, Row::kLimbs>;
using Pieces = hn::CappedTag<uint32_t, 2 * Row::kLimbs>;
using Vector = hn::Vec<Limbs>;
inline constexpr size_t kLimbsPerVector = hn::MaxLanes(Limbs());
inline constexpr size_t kPiecesPerVector = hn::MaxLanes(Pieces());
inline constexpr size_t kPieces = PerLane<float>::kPieces;
inline constexpr size_t kParts = Row::kLimbs / kLimbsPerVector;

struct Wide {
  Vector part[kParts];
};

HWY_INLINE Vector load_part(const Row& row, size_t part) {
  return hn::Load(Limbs(), row.limbs.data() + part * kLimbsPerVector);
}

HWY_INLINE void store_part(Vector vector, Row& row, size_t part) {
  hn::Store(vector, Limbs(), row.limbs.data() + part * kLimbsPerVector);
}

HWY_INLINE hn::Vec<Pieces> load_pieces(const Row& row, size_t first) {
  return hn::Load(Pieces(), reinterpret_cast<const uint32_t*>(&row) + first);
}

HWY_INLINE void store_pieces(hn::Vec<Pieces> vector, Row& row, size_t first) {
  hwy::CopyBytes<sizeof vector>(&vector, reinterpret_cast<char*>(&row) + 4 * first);
}

HWY_INLINE Wide load(const Row& row) {
  Wide wide;
  for (size_t i = 0; i < kParts; ++i) wide.part[i] = load_part(row, i);
  return wide;
}

HWY_INLINE void store(const Wide& wide, Row& row) {
  for (size_t i = 0; i < kParts; ++i) store_part(wide.part[i], row, i);
}

HWY_INLINE Row to_row(const Wide& wide) {
  Row row;
  store(wide, row);
  return row;
}

HWY_INLINE Wide filled(bool bit) {
  Wide wide;
  for (Vector& part : wide.part) part = hn::Set(Limbs(), 0 - uint64_t{bit});
  return wide;
}

HWY_INLINE Wide operator^(Wide a, const Wide& b) {
  for (size_t i = 0; i < kParts; ++i) a.part[i] = hn::Xor(a.part[i], b.part[i]);
  return a;
}

HWY_INLINE Wide operator&(Wide a, const Wide& b) {
  for (size_t i = 0; i < kParts; ++i) a.part[i] = hn::And(a.part[i], b.part[i]);
  return a;
}

HWY_INLINE Wide operator|(Wide a, const Wide& b) {
  for (size_t i = 0; i < kParts; ++i) a.part[i] = hn::Or(a.part[i], b.part[i]);
  return a;
}

// The lanes of a that are not in b.
HWY_INLINE Wide without(Wide a, const Wide& b) {
  for (size_t i = 0; i < kParts; ++i) a.part[i] = hn::AndNot(b.part[i], a.part[i]);
  return a;
}

HWY_INLINE Wide xor3(Wide a, const Wide& b, const Wide& c) {
  for (size_t i = 0; i < kParts; ++i) a.part[i] = hn::Xor3(a.part[i], b.part[i], c.part[i]);
  return a;
}

HWY_INLINE Wide select(const Wide& mask, const Wide& yes, const Wide& no) { return no ^ (mask & (yes ^ no)); }

HWY_INLINE bool any(const Wide& wide) {
  Vector bits = wide.part[0];
  for (size_t i = 1; i < kParts; ++i) bits = hn::Or(bits, wide.part[i]);
  return !hn::AllTrue(Limbs(), hn::Eq(bits, hn::Zero(Limbs())));
}

// Adds a and b to a binary digit in every lane, and returns the carry.
HWY_INLINE Wide add_two(Wide& digit, const Wide& a, const Wide& b) {
  const Wide carry = select(a ^ b, digit, a);
  digit = xor3(digit, a, b);
  return carry;
}

// Counts, in every lane, the ones among rows[0] to rows[count - 1]. `digits` has room for `count`, least
// significant first. The three lowest digits stay in registers, so only one carry in eight goes to memory.
template <class Indexable>
HWY_INLINE void count_into(const Indexable& rows, size_t count, Rows digits) {
  Wide low[3] = {filled(false), filled(false), filled(false)};
  for (size_t place = 3; place < digits.size(); ++place) store(filled(false), digits[place]);
  for (size_t i = 0; i < count; i += 8) {
    Wide next[8];
    if (i + 8 <= count) {
      for (size_t j = 0; j < 8; ++j) next[j] = load(rows[i + j]);
    } else {
      for (size_t j = 0; j < 8; ++j) next[j] = i + j < count ? load(rows[i + j]) : filled(false);
    }
    for (size_t j = 0; j < 4; ++j) next[j] = add_two(low[0], next[2 * j], next[2 * j + 1]);
    for (size_t j = 0; j < 2; ++j) next[j] = add_two(low[1], next[2 * j], next[2 * j + 1]);
    Wide carry = add_two(low[2], next[0], next[1]);
    for (size_t place = 3; place < digits.size(); ++place) {
      const Wide digit = load(digits[place]);
      store(digit ^ carry, digits[place]);
      carry = carry & digit;
    }
  }
  for (size_t place = 0; place < 3; ++place) {
    if (place < digits.size()) store(low[place], digits[place]);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
