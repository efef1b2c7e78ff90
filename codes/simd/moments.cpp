#include "codes/simd/moments.hpp"

#include "codes/core/scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/moments.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Highway's own count of a limb adds its bytes up in three steps.
HWY_INLINE Vector ones_by_limb(Vector bits) {
#if HWY_TARGET == HWY_SCALAR
  return hn::PopulationCount(bits);
#else
  return hn::SumsOf8(hn::PopulationCount(hn::BitCast(hn::Repartition<uint8_t, Limbs>(), bits)));
#endif
}

// How many of all the batches' counts have both digits i and j. Each batch has `places` of those.
HWY_INLINE uint64_t with_digits(ConstRows digits, size_t places, size_t i, size_t j) {
  Vector ones = hn::Zero(Limbs());
  for (size_t first = 0; first < digits.size(); first += places) {
    const Wide both = load(digits[first + i]) & load(digits[first + j]);
    for (const Vector& part : both.part) ones = hn::Add(ones, ones_by_limb(part));
  }
  return hn::GetLane(hn::SumOfLanes(Limbs(), ones));
}

// A count is the sum of 2^i c_i over its digits, so its square is the sum of 2^(i+j) c_i c_j over pairs of them.
Moments batch_moments_kernel(ConstRows rows, size_t batches) {
  const size_t count = rows.size() / batches;
  const size_t places = std::bit_width(count);
  Scratch scratch;
  ConstRows digits = rows;
  if (count > 1) {
    const Rows room = scratch.rows(batches * places);
    for (size_t i = 0; i < batches; ++i) count_into(&rows[i * count], count, room.subspan(i * places, places));
    digits = room;
  }
  Moments moments;
  for (size_t i = 0; i < places; ++i) {
    const uint64_t ones = with_digits(digits, places, i, i);
    moments.sum += ones << i;
    moments.squares += ones << 2 * i;
    for (size_t j = 0; j < i; ++j) moments.squares += with_digits(digits, places, i, j) << (i + j + 1);
  }
  return moments;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(batch_moments_kernel);

Moments moments_of_batches(ConstRows rows, size_t batches) {
  return HWY_DYNAMIC_DISPATCH(batch_moments_kernel)(rows, batches);
}

}  // namespace fecsim
#endif
