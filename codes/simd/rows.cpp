#include "codes/simd/rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/rows.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

void xor_kernel(ConstRows a, ConstRows b, Rows out) {
  for (size_t i = 0; i < out.size(); ++i) store(load(a[i]) ^ load(b[i]), out[i]);
}

void or_kernel(ConstRows a, ConstRows b, Rows out) {
  for (size_t i = 0; i < out.size(); ++i) store(load(a[i]) | load(b[i]), out[i]);
}

void and_not_kernel(ConstRows a, ConstRows b, Rows out) {
  for (size_t i = 0; i < out.size(); ++i) store(without(load(a[i]), load(b[i])), out[i]);
}

void or_groups_kernel(const Row* rows, size_t group_size, Rows groups) {
  for (Row& group : groups) {
    Wide bits = filled(false);
    for (size_t i = 0; i < group_size; ++i) bits = bits | load(*rows++);
    store(bits, group);
  }
}

void keep_groups_kernel(ConstRows keep, size_t group_size, Row* rows) {
  for (const Row& lanes : keep) {
    for (size_t i = 0; i < group_size; ++i, ++rows) store(load(*rows) & load(lanes), *rows);
  }
}

void copy_lanes_kernel(const Row& mask, ConstRows from, Rows to) {
  const Wide lanes = load(mask);
  for (size_t i = 0; i < to.size(); ++i) store(select(lanes, load(from[i]), load(to[i])), to[i]);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(xor_kernel);
HWY_EXPORT(or_kernel);
HWY_EXPORT(and_not_kernel);
HWY_EXPORT(or_groups_kernel);
HWY_EXPORT(keep_groups_kernel);
HWY_EXPORT(copy_lanes_kernel);

void xor_rows(ConstRows a, ConstRows b, Rows sum) { HWY_DYNAMIC_DISPATCH(xor_kernel)(a, b, sum); }

void or_rows(ConstRows a, ConstRows b, Rows either) { HWY_DYNAMIC_DISPATCH(or_kernel)(a, b, either); }

void and_not_rows(ConstRows a, ConstRows b, Rows rest) { HWY_DYNAMIC_DISPATCH(and_not_kernel)(a, b, rest); }

Row or_all(ConstRows rows) {
  Row bits;
  HWY_DYNAMIC_DISPATCH(or_groups_kernel)(rows.data(), rows.size(), {&bits, 1});
  return bits;
}

void or_groups(ConstRows rows, Rows groups) {
  if (groups.empty()) return;
  HWY_DYNAMIC_DISPATCH(or_groups_kernel)(rows.data(), rows.size() / groups.size(), groups);
}

void keep_groups(ConstRows keep, Rows rows) {
  if (!keep.empty()) HWY_DYNAMIC_DISPATCH(keep_groups_kernel)(keep, rows.size() / keep.size(), rows.data());
}

void copy_lanes(const Row& mask, ConstRows from, Rows to) { HWY_DYNAMIC_DISPATCH(copy_lanes_kernel)(mask, from, to); }

}  // namespace fecsim
#endif
