// Probabilities in floats, one word in each lane of a vector. Every operation is correctly rounded, so they are the
// same on every processor. See wide-inl.hpp for the guard.
#if defined(FECSIM_CHANCES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_CHANCES_INL
#undef FECSIM_CHANCES_INL
#else
#define FECSIM_CHANCES_INL
#endif

#include <bit>
#include <numbers>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Nothing is less likely than 2^-40 beside its rivals. So a product of three stays a normal float, and no prior,
// however sure and wrong, leaves every path impossible.
inline constexpr float kMostHalvings = 40;
inline constexpr float kLeastChance = 0x1p-40F;

struct alignas(4 * kPiecesPerVector) Chance {
  float words[kPiecesPerVector];

  HWY_INLINE FloatVector get() const { return hn::Load(Floats(), words); }
  HWY_INLINE void set(FloatVector value) { hn::Store(value, Floats(), words); }
  HWY_INLINE void add(FloatVector value) { set(hn::Add(get(), value)); }
};

// 2^-times, for times >= 0, within 2e-4 of itself.
HWY_INLINE FloatVector halved(FloatVector times) {
  times = hn::Min(times, constant(kMostHalvings));
  // Adding 2^23 rounds it to a whole number, and leaves that in the low bits.
  const FloatVector shifted = hn::Add(times, constant(0x1p23F));
  const FloatVector rest = hn::Sub(hn::Sub(shifted, constant(0x1p23F)), times);
  const FloatVector power = polynomial(rest, {0.99992807F, 0.69326099F, 0.24261112F, 0.05517167F});
  return hn::BitCast(Floats(),
                     hn::Sub(hn::BitCast(Pieces(), power), hn::ShiftLeft<23>(hn::BitCast(Pieces(), shifted))));
}

// Of a 0 and a 1, with the likelier as 1. A NaN says nothing.
HWY_INLINE void chances_of(FloatVector llr, Chance* chances) {
  const FloatVector size = hn::IfThenElseZero(hn::Eq(llr, llr), hn::Abs(llr));
  const FloatVector lesser = halved(hn::Mul(size, constant(std::numbers::log2e_v<float>)));
  const FloatVector greater = halved(constant(0));
  const auto favours_one = hn::Lt(llr, constant(0));
  chances[0].set(hn::IfThenElse(favours_one, lesser, greater));
  chances[1].set(hn::IfThenElse(favours_one, greater, lesser));
}

// ln(a / b) within 2e-6, from its exponent and a series in (m - 1) / (m + 1) for the mantissa m.
HWY_INLINE FloatVector log_odds(FloatVector a, FloatVector b) {
  const FloatVector trace = constant(0x1p-120F);
  const auto bits = hn::BitCast(Signed(), hn::Div(hn::Add(a, trace), hn::Add(b, trace)));
  const auto exponent = hn::ShiftRight<23>(hn::Sub(bits, hn::Set(Signed(), std::bit_cast<int32_t>(0.70710678F))));
  const FloatVector mantissa = hn::BitCast(Floats(), hn::Sub(bits, hn::ShiftLeft<23>(exponent)));
  const FloatVector s = hn::Div(hn::Sub(mantissa, constant(1)), hn::Add(mantissa, constant(1)));
  return hn::Add(hn::Mul(hn::ConvertTo(Floats(), exponent), constant(std::numbers::ln2_v<float>)),
                 hn::Mul(s, polynomial(hn::Mul(s, s), {2.0F, 2.0F / 3, 2.0F / 5})));
}

// Returns the sum by which it divides.
HWY_INLINE FloatVector normalise(Chance* chances, size_t count) {
  FloatVector sum = constant(0x1p-126F);
#pragma GCC unroll 8
  for (size_t i = 0; i < count; ++i) sum = hn::Add(sum, chances[i].get());
  const FloatVector scale = hn::Div(constant(1), sum);
#pragma GCC unroll 8
  for (size_t i = 0; i < count; ++i) chances[i].set(hn::Max(hn::Mul(chances[i].get(), scale), constant(kLeastChance)));
  return sum;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
