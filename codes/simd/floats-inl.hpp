// Vectors of floats, as wide as those of a row's pieces. See wide-inl.hpp for the guard.
#if defined(FECSIM_FLOATS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_FLOATS_INL
#undef FECSIM_FLOATS_INL
#else
#define FECSIM_FLOATS_INL
#endif

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using Floats = hn::RebindToFloat<Pieces>;
using Signed = hn::RebindToSigned<Pieces>;
using FloatVector = hn::Vec<Floats>;
using PieceVector = hn::Vec<Pieces>;

HWY_INLINE FloatVector constant(float value) { return hn::Set(Floats(), value); }
// For numbers below 2^31.
HWY_INLINE FloatVector to_float(PieceVector number) { return hn::ConvertTo(Floats(), hn::BitCast(Signed(), number)); }
HWY_INLINE FloatVector top_bit(PieceVector bits) { return hn::And(hn::BitCast(Floats(), bits), constant(-0.0F)); }

// c[0] + c[1] x + c[2] x^2 + ..., with no fused operation, so it is equal on every processor.
template <size_t kTerms>
HWY_INLINE FloatVector polynomial(FloatVector x, const float (&c)[kTerms]) {
  FloatVector sum = constant(c[kTerms - 1]);
  for (size_t i = kTerms - 1; i-- > 0;) sum = hn::Add(hn::Mul(sum, x), constant(c[i]));
  return sum;
}

HWY_INLINE FloatVector at(const PerLane<float>& values, size_t slot) { return hn::Load(Floats(), &values.slots[slot]); }
HWY_INLINE void put(FloatVector vector, PerLane<float>& values, size_t slot) {
  hn::Store(vector, Floats(), &values.slots[slot]);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
