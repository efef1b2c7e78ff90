// Rounding a vector of soft values. See wide-inl.hpp for the guard.
#if defined(FECSIM_ROUNDING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_ROUNDING_INL
#undef FECSIM_ROUNDING_INL
#else
#define FECSIM_ROUNDING_INL
#endif

#include "codes/simd/floats-inl.hpp"
#include "codes/simd/rounding.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Highway's own conversion takes three more steps, to catch values that are out of range.
HWY_INLINE auto truncated(FloatVector values) {
  using Integers = hn::Vec<Signed>;
#if HWY_TARGET == HWY_AVX3
  return Integers{_mm512_cvttps_epi32(values.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Integers{_mm256_cvttps_epi32(values.raw)};
#else
  return Integers(hn::ConvertTo(Signed(), values));
#endif
}

// To the nearest step, and halves away from zero. `values` are those from `slot` on, and none is NaN.
template <class Integer>
HWY_INLINE void store_rounded(FloatVector values, FloatVector steps, FloatVector most, Row* rows, size_t stride,
                              size_t slot) {
  constexpr size_t kBundle = sizeof(Row) / sizeof(Integer);
  const hn::Rebind<Integer, Pieces> integers;
  const auto sizes = hn::Min(hn::Add(hn::Mul(hn::Abs(values), steps), constant(0.5F)), most);
  hn::Store(hn::DemoteTo(integers, truncated(hn::CopySignToAbs(sizes, values))), integers,
            reinterpret_cast<Integer*>(rows + slot / kBundle * stride) + slot % kBundle);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
