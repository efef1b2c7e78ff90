#include "codes/decoders/hadamard/transform_kernel.hpp"

#include "codes/core/scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/hadamard/transform_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The values at one position of the lanes whose slots start at `slot`.
HWY_INLINE hn::Vec<Floats> values_at(const Batch& words, size_t position, size_t slot) {
  if (!words.soft.empty()) return hn::Load(Floats(), &words.soft[position].slots[slot]);
  const int to_top = 31 - static_cast<int>(slot / kPieces);
  const auto sign = hn::BitCast(Floats(), hn::ShiftLeftSame(load_pieces(words.bits[position], slot % kPieces), to_top));
  const auto value = hn::Or(hn::And(sign, hn::SignBit(Floats())), hn::Set(Floats(), 1));
  if (words.erased.empty()) return value;
  const auto erased = hn::ShiftLeftSame(load_pieces(words.erased[position], slot % kPieces), to_top);
  const auto erased_mask = hn::ShiftRight<31>(hn::BitCast(hn::RebindToSigned<Pieces>(), erased));
  return hn::AndNot(hn::BitCast(Floats(), erased_mask), value);
}

void strongest_kernel(const Batch& words, float* room, PerLane<uint32_t>& strongest) {
  const Floats floats;
  const size_t n = words.bits.size();
  const size_t end = n * kPiecesPerVector;
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    for (size_t i = 0; i < n; ++i) hn::Store(values_at(words, i, slot), floats, room + i * kPiecesPerVector);
    for (size_t half = kPiecesPerVector; half < end; half *= 2) {
      for (size_t first = 0; first < end; first += 2 * half) {
        for (size_t i = first; i < first + half; i += kPiecesPerVector) {
          const auto a = hn::Load(floats, room + i);
          const auto b = hn::Load(floats, room + i + half);
          hn::Store(hn::Add(a, b), floats, room + i);
          hn::Store(hn::Sub(a, b), floats, room + i + half);
        }
      }
    }
    auto largest = hn::Set(floats, -1);
    auto best = hn::Zero(Pieces());
    for (uint32_t j = 0; j < n; ++j) {
      const auto correlation = hn::Load(floats, room + j * kPiecesPerVector);
      const auto row = hn::Or(hn::Set(Pieces(), 2 * j), hn::ShiftRight<31>(hn::BitCast(Pieces(), correlation)));
      best = hn::IfThenElse(hn::RebindMask(Pieces(), hn::Gt(hn::Abs(correlation), largest)), row, best);
      largest = hn::Max(largest, hn::Abs(correlation));
    }
    hn::Store(best, Pieces(), &strongest.slots[slot]);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(strongest_kernel);

void strongest_hadamard_row(const Batch& words, PerLane<uint32_t>& strongest) {
  Scratch scratch;
  float* room = scratch.array<float>(words.bits.size() * PerLane<float>::kPieces).data();
  HWY_DYNAMIC_DISPATCH(strongest_kernel)(words, room, strongest);
}

}  // namespace fecsim
#endif
