#include "codes/simd/gaussian.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/gaussian.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// With u = 2^-e m and m near 1, -2 log(u) = 2 e log(2) - 4 (s + s^3/3 + ...), where s = (m - 1)/(m + 1).
struct Logarithm {
  FloatVector whole;  // the first term
  FloatVector s;
};

HWY_INLINE Logarithm split(FloatVector fraction) {
  const auto u = hn::BitCast(Pieces(), fraction);
  const auto e = hn::ShiftRight<23>(hn::Sub(hn::Set(Pieces(), std::bit_cast<uint32_t>(1.4142135F)), u));
  const auto m = hn::BitCast(Floats(), hn::Add(u, hn::ShiftLeft<23>(e)));
  return {hn::Mul(to_float(e), constant(1.3862944F)), hn::Div(hn::Sub(m, constant(1)), hn::Add(m, constant(1)))};
}

HWY_INLINE FloatVector fraction_of(PieceVector bits) {
  return hn::Mul(hn::Add(to_float(hn::ShiftRight<1>(bits)), constant(0.5F)), constant(0x1p-31F));
}

// u is a fraction of 62 random bits. A float keeps its precision however small u is, so the tail is smooth out to 9.3.
HWY_INLINE Logarithm split(PieceVector high, PieceVector low) {
  return split(hn::Mul(hn::Add(to_float(hn::ShiftRight<1>(high)), fraction_of(low)), constant(0x1p-31F)));
}

// -2 log u
HWY_INLINE FloatVector squared_radius(const Logarithm& log) {
  const auto series = polynomial(hn::Mul(log.s, log.s), {4.0F, 4.0F / 3, 4.0F / 5, 4.0F / 7, 4.0F / 9});
  return hn::Sub(log.whole, hn::Mul(log.s, series));
}

// Of a uniform angle, 23 bits place it in the first octant, and three more reflect it.
HWY_INLINE FloatVector angle_in_octant(PieceVector bits) {
  const auto odd = hn::Or(hn::And(bits, hn::Set(Pieces(), 0xFFFFFF)), hn::Set(Pieces(), 1));
  return hn::Mul(to_float(odd), constant(0.78539816F * 0x1p-24F));
}

HWY_INLINE void reflect(PieceVector bits, FloatVector cosine, FloatVector sine, FloatVector (&unit)[2]) {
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
void samples_kernel(const Row* uniform, float sigma, PerLane<float>& values) {
  constexpr size_t kSamplePairs = kLanes / 2;
  alignas(Row) float ratios[kSamplePairs];
  alignas(Row) float sizes[kSamplePairs];
  alignas(Row) float angles[kSamplePairs];
  // Each takes the room of what is no longer needed.
  float* const cosines = ratios;
  float* const sines = angles;
  for (size_t i = 0; i < kSamplePairs; i += kPiecesPerVector) {
    const Row* rows = uniform + i / kPieces * 3;
    const Logarithm log = split(load_pieces(rows[0], i % kPieces), load_pieces(rows[1], i % kPieces));
    // A batch's values are seldom in the nearer caches.
    for (size_t ahead = 0; ahead < 2 * kPiecesPerVector; ahead += kPieces)
      __builtin_prefetch(&values.slots[2 * i + ahead], 1);
    hn::Store(log.whole, Floats(), sizes + i);
    hn::Store(log.s, Floats(), ratios + i);
  }
  for (size_t i = 0; i < kSamplePairs; i += kPiecesPerVector) {
    const Logarithm log{hn::Load(Floats(), sizes + i), hn::Load(Floats(), ratios + i)};
    hn::Store(squared_radius(log), Floats(), sizes + i);
    hn::Store(angle_in_octant(load_pieces(uniform[i / kPieces * 3 + 2], i % kPieces)), Floats(), angles + i);
  }
  for (size_t i = 0; i < kSamplePairs; i += kPiecesPerVector) {
    hn::Store(hn::Sqrt(hn::Load(Floats(), sizes + i)), Floats(), sizes + i);
    const auto angle = hn::Load(Floats(), angles + i);
    const auto square = hn::Mul(angle, angle);
    const auto sinc = polynomial(square, {1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880});
    hn::Store(polynomial(square, {1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320}), Floats(), cosines + i);
    hn::Store(hn::Mul(angle, sinc), Floats(), sines + i);
  }
  for (size_t i = 0; i < kSamplePairs; i += kPiecesPerVector) {
    FloatVector unit[2];
    reflect(load_pieces(uniform[i / kPieces * 3 + 2], i % kPieces), hn::Load(Floats(), cosines + i),
            hn::Load(Floats(), sines + i), unit);
    const auto size = hn::Mul(hn::Load(Floats(), sizes + i), constant(sigma));
    float* pair = &values.slots[i / kPieces * 2 * kPieces + i % kPieces];
    for (size_t j = 0; j < 2; ++j) hn::Store(hn::Mul(size, unit[j]), Floats(), pair + j * kPieces);
  }
}

// It is -log(1 - v). Deep fades come from a small v, whose digits 1 - v would lose.
void rayleigh_kernel(const Row* uniform, PerLane<float>& powers) {
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    const auto bits = load_pieces(uniform[slot / kPieces], slot % kPieces);
    const auto v = fraction_of(bits);
    Logarithm log = split(fraction_of(hn::Not(bits)));
    log.s = hn::IfThenElse(hn::Lt(v, constant(0.25F)), hn::Div(v, hn::Sub(v, constant(2))), log.s);
    put(hn::Mul(squared_radius(log), constant(0.5F)), powers, slot);
  }
}

void gaussian_kernel(const Row* uniform, float sigma, Quantiser quantiser, float gain, Row& bits,
                     PerLane<float>& values) {
  samples_kernel(uniform, sigma, values);
  // Each bit of `sent` passes through its top place, and each sign enters `signs` there.
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    auto sent = load_pieces(bits, piece);
    auto signs = hn::Zero(Pieces());
    for (size_t slot = piece; slot < kLanes; slot += kPieces, sent = hn::ShiftRight<1>(sent)) {
      auto value = hn::Add(hn::Or(constant(1), hn::BitCast(Floats(), hn::ShiftLeft<31>(sent))),
                           hn::Load(Floats(), &values.slots[slot]));
      signs = hn::Or(hn::ShiftRight<1>(signs), hn::BitCast(Pieces(), hn::And(value, constant(-0.0F))));
      if (quantiser.cells != 0) value = quantise(value, quantiser);
      hn::Store(hn::Mul(value, constant(gain)), Floats(), &values.slots[slot]);
    }
    store_pieces(signs, bits, piece);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(samples_kernel);
HWY_EXPORT(rayleigh_kernel);
HWY_EXPORT(gaussian_kernel);

void make_gaussian_samples(ConstRows uniform, float sigma, PerLane<float>& values) {
  HWY_DYNAMIC_DISPATCH(samples_kernel)(uniform.data(), sigma, values);
}

void make_rayleigh_powers(ConstRows uniform, PerLane<float>& powers) {
  HWY_DYNAMIC_DISPATCH(rayleigh_kernel)(uniform.data(), powers);
}

void add_gaussian_noise(ConstRows uniform, float sigma, const Quantiser& quantiser, float gain, Row& bits,
                        PerLane<float>& values) {
  HWY_DYNAMIC_DISPATCH(gaussian_kernel)(uniform.data(), sigma, quantiser, gain, bits, values);
}

}  // namespace fecsim
#endif
