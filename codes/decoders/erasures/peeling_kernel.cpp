#include "codes/decoders/erasures/peeling_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/erasures/peeling_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// An erased bit is 0, so its value is the check's sum.
void peel_kernel(const SparseMatrix& checks, ConstRows usable, Row& lanes, std::span<uint32_t>& open, Rows bits,
                 Rows erased) {
  Wide moved = filled(false);
  size_t kept = 0;
  for (const uint32_t row : open) {
    const std::span<const uint32_t> columns = checks[row];
    Wide some = filled(false);
    Wide several = filled(false);
    for (const uint32_t column : columns) {
      several = several | (some & load(erased[column]));
      some = some | load(erased[column]);
    }
    const Wide here = load(lanes) & load(usable[row]);
    if (any(several & here)) open[kept++] = row;
    const Wide solved = without(some, several) & here;
    if (!any(solved)) continue;
    Wide sum = filled(false);
    for (const uint32_t column : columns) sum = sum ^ load(bits[column]);
    for (const uint32_t column : columns) {
      store(load(bits[column]) | (sum & solved & load(erased[column])), bits[column]);
      store(without(load(erased[column]), solved), erased[column]);
    }
    moved = moved | solved;
  }
  open = open.first(kept);
  store(moved, lanes);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(peel_kernel);

Row peel_once(const SparseMatrix& checks, ConstRows usable, const Row& lanes, std::span<uint32_t>& open, Rows bits,
              Rows erased) {
  Row moving = lanes;
  HWY_DYNAMIC_DISPATCH(peel_kernel)(checks, usable, moving, open, bits, erased);
  return moving;
}

}  // namespace fecsim
#endif
