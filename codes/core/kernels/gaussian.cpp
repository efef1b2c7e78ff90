#include "codes/core/kernels/gaussian.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/core/kernels/gaussian.cpp"
#include <hwy/foreach_target.h>

#include "codes/core/kernels/wide-inl.hpp"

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

// With u = 2^-e m and m near 1, -2 log(u) = 2 e log(2) - 4 (s + s^3/3 + ...), where s = (m - 1)/(m + 1).
struct Logarithm {
  FloatVector whole;  // the first term
  FloatVector s;
};

// u is a fraction of 62 random bits. A float keeps its precision however small u is, so the tail is smooth out to 9.3.
HWY_INLINE Logarithm split(PieceVector high, PieceVector low) {
  const auto rest = hn::Mul(hn::Add(to_float(hn::ShiftRight<1>(low)), constant(0.5F)), constant(0x1p-31F));
  const auto u = hn::BitCast(Pieces(), hn::Mul(hn::Add(to_float(hn::ShiftRight<1>(high)), rest), constant(0x1p-31F)));
  const auto e = hn::ShiftRight<23>(hn::Sub(hn::Set(Pieces(), std::bit_cast<uint32_t>(1.4142135F)), u));
  const auto m = hn::BitCast(Floats(), hn::Add(u, hn::ShiftLeft<23>(e)));
  return {hn::Mul(to_float(e), constant(1.3862944F)), hn::Div(hn::Sub(m, constant(1)), hn::Add(m, constant(1)))};
}

// sqrt(-2 log u)
HWY_INLINE FloatVector radius(const Logarithm& log) {
  const auto series = polynomial(hn::Mul(log.s, log.s), {4.0F, 4.0F / 3, 4.0F / 5, 4.0F / 7, 4.0F / 9});
  return hn::Sqrt(hn::Sub(log.whole, hn::Mul(log.s, series)));
}

// The cosine and sine of a uniform angle. 23 bits place it in the first octant, and three more reflect it.
HWY_INLINE void direction(PieceVector bits, FloatVector (&unit)[2]) {
  const auto odd = hn::Or(hn::And(bits, hn::Set(Pieces(), 0xFFFFFF)), hn::Set(Pieces(), 1));
  const auto angle = hn::Mul(to_float(odd), constant(0.78539816F * 0x1p-24F));
  const auto square = hn::Mul(angle, angle);
  const auto cosine = polynomial(square, {1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320});
  const auto sine = hn::Mul(angle, polynomial(square, {1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880}));
  const auto swap = hn::RebindMask(Floats(), hn::TestBit(bits, hn::Set(Pieces(), 1U << 29)));
  unit[0] = hn::Or(hn::IfThenElse(swap, sine, cosine), top_bit(bits));
  unit[1] = hn::Or(hn::IfThenElse(swap, cosine, sine), top_bit(hn::ShiftLeft<1>(bits)));
}

HWY_INLINE FloatVector quantise(FloatVector value, const Quantiser& quantiser) {
  const auto steps = hn::Div(hn::Abs(value), constant(quantiser.step));
  const auto cell = hn::ConvertTo(Signed(), hn::Min(steps, constant(static_cast<float>(quantiser.cells - 1))));
  const auto level = hn::Add(hn::ConvertTo(Floats(), hn::Add(cell, cell)), constant(1));
  return hn::Or(level, hn::And(value, constant(-0.0F)));
}

// Box and Muller's method, in short loops whose steps the processor can overlap.
void gaussian_kernel(const Row* uniform, float sigma, Quantiser quantiser, Row& bits, PerLane<float>& values) {
  constexpr size_t kPieces = PerLane<float>::kPieces;
  constexpr size_t kSamplePairs = kLanes / 2;
  alignas(Row) float ratios[kSamplePairs];
  alignas(Row) float sizes[kSamplePairs];
  for (size_t i = 0; i < kSamplePairs; i += kPiecesPerVector) {
    const Row* rows = uniform + i / kPieces * 3;
    const Logarithm log = split(load_pieces(rows[0], i % kPieces), load_pieces(rows[1], i % kPieces));
    hn::Store(log.whole, Floats(), sizes + i);
    hn::Store(log.s, Floats(), ratios + i);
  }
  for (size_t i = 0; i < kSamplePairs; i += kPiecesPerVector) {
    const Logarithm log{hn::Load(Floats(), sizes + i), hn::Load(Floats(), ratios + i)};
    hn::Store(radius(log), Floats(), sizes + i);
  }
  for (size_t i = 0; i < kSamplePairs; i += kPiecesPerVector) {
    FloatVector unit[2];
    direction(load_pieces(uniform[i / kPieces * 3 + 2], i % kPieces), unit);
    const auto size = hn::Mul(hn::Load(Floats(), sizes + i), constant(sigma));
    float* pair = &values.slots[i / kPieces * 2 * kPieces + i % kPieces];
    for (size_t j = 0; j < 2; ++j) hn::Store(hn::Mul(size, unit[j]), Floats(), pair + j * kPieces);
  }

  // Each bit of `sent` passes through its top place, and each sign enters `signs` there.
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    auto sent = load_pieces(bits, piece);
    auto signs = hn::Zero(Pieces());
    for (size_t slot = piece; slot < kLanes; slot += kPieces, sent = hn::ShiftRight<1>(sent)) {
      auto value = hn::Add(hn::Or(constant(1), hn::BitCast(Floats(), hn::ShiftLeft<31>(sent))),
                           hn::Load(Floats(), &values.slots[slot]));
      signs = hn::Or(hn::ShiftRight<1>(signs), hn::BitCast(Pieces(), hn::And(value, constant(-0.0F))));
      if (quantiser.cells != 0) value = quantise(value, quantiser);
      hn::Store(value, Floats(), &values.slots[slot]);
    }
    store_pieces(signs, bits, piece);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(gaussian_kernel);

void add_gaussian_noise(ConstRows uniform, float sigma, const Quantiser& quantiser, Row& bits, PerLane<float>& values) {
  HWY_DYNAMIC_DISPATCH(gaussian_kernel)(uniform.data(), sigma, quantiser, bits, values);
}

}  // namespace fecsim
#endif
