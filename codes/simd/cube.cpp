#include "codes/simd/cube.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/cube.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The i-th point that lacks `bit`.
inline size_t point_without(size_t bit, size_t i) { return i + (i & (0 - bit)); }

void subsets_kernel(Rows rows) {
  // Quarters are finished first, while they are in cache, and then joined in one pass.
  if (const size_t quarter = rows.size() / 4; quarter > 0) {
    for (size_t first = 0; quarter > 1 && first < rows.size(); first += quarter)
      subsets_kernel(rows.subspan(first, quarter));
    for (size_t i = 0; i < quarter; ++i) {
      const auto a = load(rows[i]);
      const auto b = load(rows[i + quarter]) ^ a;
      const auto c = load(rows[i + 2 * quarter]);
      store(b, rows[i + quarter]);
      store(a ^ c, rows[i + 2 * quarter]);
      store(load(rows[i + 3 * quarter]) ^ b ^ c, rows[i + 3 * quarter]);
    }
  } else if (rows.size() == 2) {
    store(load(rows[0]) ^ load(rows[1]), rows[1]);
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
