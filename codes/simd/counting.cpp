#include "codes/simd/counting.hpp"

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

// A count is the sum of 2^i c_i over its digits, so its square is the sum of 2^(i+j) c_i c_j over pairs of them.
Moments moments_kernel(ConstRows rows, const Row& among) {
  if (rows.size() == 1) {
    const uint64_t ones = count_ones(load(rows[0]) & load(among));
    return {ones, ones};
  }
  Row room[32];
  const Rows digits(room, std::bit_width(rows.size()));
  count_into(rows, rows.size(), digits);
  Moments moments;
  for (size_t i = 0; i < digits.size(); ++i) {
    const Wide digit = load(digits[i]) & load(among);
    const uint64_t ones = count_ones(digit);
    moments.sum += ones << i;
    moments.squares += ones << 2 * i;
    for (size_t j = 0; j < i; ++j) moments.squares += count_ones(digit & load(digits[j])) << (i + j + 1);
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

Moments count_moments(ConstRows rows, const Row& among) { return HWY_DYNAMIC_DISPATCH(moments_kernel)(rows, among); }

}  // namespace fecsim
#endif
