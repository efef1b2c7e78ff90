#include "codes/simd/llrs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/llrs.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

void bit_values_kernel(const Row& bits, const Row& erased, ValuesOfBits of, PerLane<float>& values) {
  const auto is_odd = [](auto pieces) { return hn::RebindMask(Floats(), hn::TestBit(pieces, hn::Set(Pieces(), 1))); };
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    auto ones = load_pieces(bits, piece);
    auto lost = load_pieces(erased, piece);
    for (size_t slot = piece; slot < kLanes; slot += kPieces) {
      const auto value = hn::IfThenElse(is_odd(ones), hn::Set(Floats(), of.one), hn::Set(Floats(), of.zero));
      hn::Store(hn::IfThenElse(is_odd(lost), hn::Set(Floats(), of.erased), value), Floats(), &values.slots[slot]);
      ones = hn::ShiftRight<1>(ones);
      lost = hn::ShiftRight<1>(lost);
    }
  }
}

void negative_kernel(const PerLane<float>& values, Row& lanes) {
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    auto signs = hn::Zero(Pieces());
    for (size_t bit = 32; bit-- > 0;) {
      const auto negative = hn::Lt(hn::Load(Floats(), &values.slots[bit * kPieces + piece]), hn::Zero(Floats()));
      signs = hn::Sub(hn::Add(signs, signs), hn::BitCast(Pieces(), hn::VecFromMask(Floats(), negative)));
    }
    store_pieces(signs, lanes, piece);
  }
}

void add_scaled_kernel(const PerLane<float>& values, float factor, PerLane<float>& sum) {
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    const auto term = hn::Mul(hn::Load(Floats(), &values.slots[slot]), hn::Set(Floats(), factor));
    hn::Store(hn::Add(hn::Load(Floats(), &sum.slots[slot]), term), Floats(), &sum.slots[slot]);
  }
}

void scale_kernel(float factor, std::span<PerLane<float>> values) {
  for (PerLane<float>& bit : values) {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector)
      hn::Store(hn::Mul(hn::Load(Floats(), &bit.slots[slot]), hn::Set(Floats(), factor)), Floats(), &bit.slots[slot]);
  }
}

void largest_kernel(std::span<const PerLane<float>> values, PerLane<float>& largest) {
  const auto finite = hn::Set(Floats(), std::numeric_limits<float>::max());
  for (const PerLane<float>& bit : values) {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
      const auto value = hn::Load(Floats(), &bit.slots[slot]);
      const auto size = hn::IfThenElseZero(hn::Eq(value, value), hn::Min(hn::Abs(value), finite));
      hn::Store(hn::Max(hn::Load(Floats(), &largest.slots[slot]), size), Floats(), &largest.slots[slot]);
    }
  }
}

// A few bits at a time, so that the counts stay in registers while memory is still read in order.
void small_kernel(std::span<const PerLane<float>> values, float share, const PerLane<float>& ceilings,
                  SmallValues& small) {
  constexpr size_t kRun = 8;
  const auto one = hn::Set(Floats(), 1);
  for (size_t first = 0; first < values.size(); first += kRun) {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
      const auto limit = hn::Mul(hn::Load(Floats(), &ceilings.slots[slot]), hn::Set(Floats(), share));
      const auto next_limit = hn::Mul(limit, hn::Set(Floats(), 8));
      auto count = hn::Load(Floats(), &small.count.slots[slot]);
      auto largest = hn::Load(Floats(), &small.largest.slots[slot]);
      auto next = hn::Load(Floats(), &small.next.slots[slot]);
      for (size_t bit = first; bit < std::min(first + kRun, values.size()); ++bit) {
        const auto size = hn::Abs(hn::Load(Floats(), &values[bit].slots[slot]));
        const auto is_small = hn::Lt(size, limit);
        count = hn::Add(count, hn::IfThenElseZero(hn::And(is_small, hn::Gt(size, hn::Zero(Floats()))), one));
        largest = hn::Max(largest, hn::IfThenElseZero(is_small, size));
        next = hn::Add(next, hn::IfThenElseZero(hn::AndNot(is_small, hn::Lt(size, next_limit)), one));
      }
      hn::Store(count, Floats(), &small.count.slots[slot]);
      hn::Store(largest, Floats(), &small.largest.slots[slot]);
      hn::Store(next, Floats(), &small.next.slots[slot]);
    }
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(bit_values_kernel);
HWY_EXPORT(negative_kernel);
HWY_EXPORT(add_scaled_kernel);
HWY_EXPORT(scale_kernel);
HWY_EXPORT(largest_kernel);
HWY_EXPORT(small_kernel);

void bits_to_values(const Row& bits, const Row& erased, const ValuesOfBits& of, PerLane<float>& values) {
  HWY_DYNAMIC_DISPATCH(bit_values_kernel)(bits, erased, of, values);
}

Row negative_lanes(const PerLane<float>& values) {
  Row lanes;
  HWY_DYNAMIC_DISPATCH(negative_kernel)(values, lanes);
  return lanes;
}

void add_values(const PerLane<float>& values, float factor, PerLane<float>& sum) {
  HWY_DYNAMIC_DISPATCH(add_scaled_kernel)(values, factor, sum);
}

void scale_values(float factor, std::span<PerLane<float>> values) {
  HWY_DYNAMIC_DISPATCH(scale_kernel)(factor, values);
}

PerLane<float> largest_sizes(std::span<const PerLane<float>> values) {
  PerLane<float> largest;
  largest.slots.fill(1e-30F);
  HWY_DYNAMIC_DISPATCH(largest_kernel)(values, largest);
  return largest;
}

SmallValues small_values(std::span<const PerLane<float>> values, float share, const PerLane<float>& ceilings) {
  SmallValues small;
  HWY_DYNAMIC_DISPATCH(small_kernel)(values, share, ceilings, small);
  return small;
}

}  // namespace fecsim
#endif
