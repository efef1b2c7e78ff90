#include "codes/simd/counting.hpp"

#include "codes/core/scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/counting.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

void count_kernel(ConstRows rows, Rows digits) { count_into(rows, rows.size(), digits); }

void add_kernel(ConstRows addend, Rows sum) {
  Wide carry = filled(false);
  for (size_t place = 0; place < sum.size(); ++place) {
    Wide digit = load(sum[place]);
    carry = add_two(digit, place < addend.size() ? load(addend[place]) : filled(false), carry);
    store(digit, sum[place]);
  }
}

Row at_most_kernel(ConstRows digits, uint64_t limit) {
  Wide above = filled(false);
  for (const Row& digit : digits) {
    above = (limit & 1) != 0 ? above & load(digit) : above | load(digit);
    limit >>= 1;
  }
  return to_row(limit != 0 ? filled(true) : without(filled(true), above));
}

// Highway's own count of a limb adds its bytes up in three steps.
HWY_INLINE Vector ones_by_limb(Vector bits) {
#if HWY_TARGET == HWY_SCALAR
  return hn::PopulationCount(bits);
#else
  return hn::SumsOf8(hn::PopulationCount(hn::BitCast(hn::Repartition<uint8_t, Limbs>(), bits)));
#endif
}

// How many of all the batches' counts have both digits i and j. Each batch has `places` of those.
HWY_INLINE uint64_t with_digits(ConstRows digits, size_t places, size_t i, size_t j, const Wide& among) {
  Vector ones = hn::Zero(Limbs());
  for (size_t first = 0; first < digits.size(); first += places) {
    const Wide both = load(digits[first + i]) & load(digits[first + j]) & among;
    for (const Vector& part : both.part) ones = hn::Add(ones, ones_by_limb(part));
  }
  return hn::GetLane(hn::SumOfLanes(Limbs(), ones));
}

// A count is the sum of 2^i c_i over its digits, so its square is the sum of 2^(i+j) c_i c_j over pairs of them.
Moments moments_kernel(ConstRows rows, const Row& among, size_t batches) {
  const size_t count = rows.size() / batches;
  const size_t places = std::bit_width(count);
  Scratch scratch;
  ConstRows digits = rows;
  if (count > 1) {
    const Rows room = scratch.rows(batches * places);
    for (size_t i = 0; i < batches; ++i) count_into(&rows[i * count], count, room.subspan(i * places, places));
    digits = room;
  }
  const Wide lanes = load(among);
  Moments moments;
  for (size_t i = 0; i < places; ++i) {
    const uint64_t ones = with_digits(digits, places, i, i, lanes);
    moments.sum += ones << i;
    moments.squares += ones << 2 * i;
    for (size_t j = 0; j < i; ++j) moments.squares += with_digits(digits, places, i, j, lanes) << (i + j + 1);
  }
  return moments;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(count_kernel);
HWY_EXPORT(add_kernel);
HWY_EXPORT(at_most_kernel);
HWY_EXPORT(moments_kernel);

void count_by_lane(ConstRows rows, Rows digits) { HWY_DYNAMIC_DISPATCH(count_kernel)(rows, digits); }

void add_by_lane(ConstRows addend, Rows sum) { HWY_DYNAMIC_DISPATCH(add_kernel)(addend, sum); }

Row at_most(ConstRows digits, uint64_t limit) { return HWY_DYNAMIC_DISPATCH(at_most_kernel)(digits, limit); }

Moments count_moments(ConstRows rows, const Row& among, size_t batches) {
  return HWY_DYNAMIC_DISPATCH(moments_kernel)(rows, among, batches);
}

}  // namespace fecsim
#endif
