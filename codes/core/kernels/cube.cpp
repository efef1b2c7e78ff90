#include "codes/core/kernels/cube.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/core/kernels/cube.cpp"
#include <hwy/foreach_target.h>

#include "codes/core/kernels/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The i-th point that lacks `bit`.
inline size_t point_without(size_t bit, size_t i) { return i + (i & (0 - bit)); }

void subsets_kernel(Rows rows) {
  for (size_t bit = 1; bit < rows.size(); bit *= 2) {
    for (size_t i = 0; i < rows.size() / 2; ++i) {
      const size_t low = point_without(bit, i);
      store(load(rows[low]) ^ load(rows[low + bit]), rows[low + bit]);
    }
  }
}

void xor_along_kernel(size_t bit, ConstRows rows, Rows halved) {
  for (size_t i = 0; i < halved.size(); ++i) {
    const size_t low = point_without(bit, i);
    store(load(rows[low]) ^ load(rows[low + bit]), halved[i]);
  }
}

void or_along_kernel(size_t bit, ConstRows rows, Rows halved) {
  for (size_t i = 0; i < halved.size(); ++i) {
    const size_t low = point_without(bit, i);
    store(load(rows[low]) | load(rows[low + bit]), halved[i]);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(subsets_kernel);
HWY_EXPORT(xor_along_kernel);
HWY_EXPORT(or_along_kernel);

void sum_over_subsets(Rows rows) { HWY_DYNAMIC_DISPATCH(subsets_kernel)(rows); }

void xor_along(size_t coordinate, ConstRows rows, Rows halved) {
  HWY_DYNAMIC_DISPATCH(xor_along_kernel)(size_t{1} << coordinate, rows, halved);
}

void or_along(size_t coordinate, ConstRows rows, Rows halved) {
  HWY_DYNAMIC_DISPATCH(or_along_kernel)(size_t{1} << coordinate, rows, halved);
}

}  // namespace fecsim
#endif
