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
  const auto minus_one_if = [](auto mask) HWY_ATTR { return hn::BitCast(Signed(), hn::VecFromMask(Floats(), mask)); };
  for (size_t first = 0; first < values.size(); first += kRun) {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
      const auto limit = hn::Mul(hn::Load(Floats(), &ceilings.slots[slot]), hn::Set(Floats(), share));
      const auto next_limit = hn::Mul(limit, hn::Set(Floats(), 8));
      auto largest = at(small.largest, slot);
      auto count = hn::Zero(Signed());
      auto with_next = count;
      for (size_t bit = first; bit < std::min(first + kRun, values.size()); ++bit) {
        __builtin_prefetch(&values[std::min(bit + kRun, values.size() - 1)].slots[slot]);
        // A zero becomes a NaN, which is below no limit.
        const auto value = at(values[bit], slot);
        const auto size = hn::Or(hn::Abs(value), hn::VecFromMask(Floats(), hn::Eq(value, hn::Zero(Floats()))));
        const auto is_small = hn::Lt(size, limit);
        count = hn::Sub(count, minus_one_if(is_small));
        with_next = hn::Sub(with_next, minus_one_if(hn::Lt(size, next_limit)));
        largest = hn::Max(largest, hn::IfThenElseZero(is_small, size));
      }
      put(hn::Add(at(small.count, slot), hn::ConvertTo(Floats(), count)), small.count, slot);
      put(hn::Add(at(small.next, slot), hn::ConvertTo(Floats(), hn::Sub(with_next, count))), small.next, slot);
      put(largest, small.largest, slot);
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
