#include "codes/simd/gaussian.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/gaussian.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/rounding-inl.hpp"
#include "codes/simd/xoshiro-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// With u = 2^-e m and m near 1, -2 log(u) = 2 e log(2) - 4 (s + s^3/3 + ...), where s = (m - 1)/(m + 1).
struct Logarithm {
  FloatVector whole;  // the first term
  FloatVector s;
};

// `scaled` is u times 2^kScale.
template <uint32_t kScale = 0>
HWY_INLINE Logarithm split(FloatVector scaled) {
  constexpr auto kRootOfTwo = std::bit_cast<uint32_t>(1.4142135F);
  const auto below = hn::Sub(hn::Set(Pieces(), kRootOfTwo + (kScale << 23)), hn::BitCast(Pieces(), scaled));
  const auto m =
      hn::BitCast(Floats(), hn::Sub(hn::Set(Pieces(), kRootOfTwo), hn::And(below, hn::Set(Pieces(), 0x7FFFFF))));
  return {hn::Mul(to_float(hn::ShiftRight<23>(below)), constant(1.3862944F)),
          hn::Div(hn::Sub(m, constant(1)), hn::Add(m, constant(1)))};
}

HWY_INLINE FloatVector fraction_of(PieceVector bits) {
  return hn::Mul(hn::Add(to_float(hn::ShiftRight<1>(bits)), constant(0.5F)), constant(0x1p-31F));
}

// u is a fraction of 62 random bits. A float keeps its precision however small u is, so the tail is smooth out to 9.3.
HWY_INLINE Logarithm split(PieceVector high, PieceVector low) {
  // The product is exact, so it is the same whether or not it is fused.
  return split<31>(hn::MulAdd(hn::Add(to_float(hn::ShiftRight<1>(low)), constant(0.5F)), constant(0x1p-31F),
                              to_float(hn::ShiftRight<1>(high))));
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

// Box and Muller's method for one vector of a row's pieces, in short loops whose steps the processor can overlap.
// `draw()` gives random bits, and `take(bit, samples)` gets the samples for each bit of those pieces in turn.
template <class Draw, class Take>
HWY_INLINE void make_samples(Draw draw, float sigma, Take take) {
  constexpr size_t kPairs = 16;
  // The polynomials run a few pairs behind the draws, so that neither waits for the other.
  constexpr size_t kLag = 3;
  Logarithm logs[kPairs];
  PieceVector angles[kPairs];
  FloatVector cosines[kPairs];
  FloatVector sines[kPairs];
  FloatVector sizes[kPairs];
#pragma GCC unroll 1
  for (size_t next = 0; next < kPairs + kLag; ++next) {
    if (next >= kLag) {
      const size_t i = next - kLag;
      const auto angle = angle_in_octant(angles[i]);
      const auto square = hn::Mul(angle, angle);
      sines[i] = hn::Mul(angle, polynomial(square, {1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880}));
      cosines[i] = polynomial(square, {1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320});
      sizes[i] = hn::Mul(hn::Sqrt(squared_radius(logs[i])), constant(sigma));
    }
    if (next >= kPairs) continue;
    const PieceVector high = draw();
    logs[next] = split(high, draw());
    angles[next] = draw();
  }
#pragma GCC unroll 1
  for (size_t i = 0; i < kPairs; ++i) {
    FloatVector unit[2];
    reflect(angles[i], cosines[i], sines[i], unit);
    take(2 * i, hn::Mul(sizes[i], unit[0]));
    take(2 * i + 1, hn::Mul(sizes[i], unit[1]));
  }
}

void samples_kernel(const Row* uniform, float sigma, PerLane<float>& values) {
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    const Row* next = uniform;
    make_samples([&]() HWY_ATTR { return load_pieces(*next++, piece); }, sigma,
                 [&](size_t bit, FloatVector samples) HWY_ATTR { put(samples, values, bit * kPieces + piece); });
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

// Each bit of `sent` passes through its top place, and each sign enters `signs` there. `take(slot, values)` gets what
// is received.
template <class Take>
HWY_INLINE void add_noise(VectorGenerator& generator, float sigma, Row& bits, Take take) {
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    const size_t part = piece / 2 / kLimbsPerVector;
    Generators random = Generators::of(generator, part);
    // Without vectors a piece is half of a generator's number, so the same numbers are drawn for each half.
    const auto draw = [&]() HWY_ATTR {
      const Vector numbers = random.next();
      return hn::BitCast(Pieces(), kPiecesPerVector == 1 && piece % 2 == 1 ? hn::ShiftRight<32>(numbers) : numbers);
    };
    auto sent = load_pieces(bits, piece);
    auto signs = hn::Zero(Pieces());
    make_samples(draw, sigma, [&](size_t bit, FloatVector noise) HWY_ATTR {
      const auto signal = hn::Or(constant(1), hn::BitCast(Floats(), hn::ShiftLeft<31>(sent)));
      const auto values = hn::Add(signal, noise);
      sent = hn::ShiftRight<1>(sent);
      signs = hn::Or(hn::ShiftRight<1>(signs), hn::BitCast(Pieces(), hn::And(values, constant(-0.0F))));
      take(bit * kPieces + piece, values);
    });
    store_pieces(signs, bits, piece);
    if ((piece + kPiecesPerVector) % 2 == 0) random.save(generator, part);
  }
}

void gaussian_kernel(VectorGenerator& generator, float sigma, Quantiser quantiser, float gain, Rows bits,
                     SoftValues values) {
  for (size_t i = 0; i < bits.size(); ++i) {
    float* const slots = values[i].slots.data();
    const float* const next = values[std::min(i + 1, bits.size() - 1)].slots.data();
    add_noise(generator, sigma, bits[i], [=](size_t slot, FloatVector received) HWY_ATTR {
      // A batch's values are seldom in the nearer caches.
      __builtin_prefetch(next + slot, 1);
      if (quantiser.cells != 0) received = quantise(received, quantiser);
      hn::Store(hn::Mul(received, constant(gain)), Floats(), slots + slot);
    });
  }
}

template <class Integer>
void add_and_round(VectorGenerator& generator, float sigma, float gain, const Rounding& rounding, Rows bits,
                   RoundedValues rounded) {
  constexpr size_t kAhead = 2;
  const auto steps = at(rounding.steps, 0);
  const auto most = constant(rounding.most);
  const size_t stride = rounded.stride();
  for (size_t i = 0; i < bits.size(); ++i) {
    Row* const rows = rounded.rows + i;
    for (size_t bundle = 0; bundle < kLanes * sizeof(Integer) / sizeof(Row) && i + kAhead < stride; ++bundle)
      __builtin_prefetch(rows + bundle * stride + kAhead, 1);
    add_noise(generator, sigma, bits[i], [=](size_t slot, FloatVector received) HWY_ATTR {
      store_rounded<Integer>(hn::Mul(received, constant(gain)), steps, most, rows, stride, slot);
    });
  }
}

void rounded_gaussian_kernel(VectorGenerator& generator, float sigma, float gain, const Rounding& rounding, Rows bits,
                             RoundedValues rounded) {
  rounding.bytes == 1 ? add_and_round<int8_t>(generator, sigma, gain, rounding, bits, rounded)
                      : add_and_round<int16_t>(generator, sigma, gain, rounding, bits, rounded);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(samples_kernel);
HWY_EXPORT(rayleigh_kernel);
HWY_EXPORT(gaussian_kernel);
HWY_EXPORT(rounded_gaussian_kernel);

void make_gaussian_samples(ConstRows uniform, float sigma, PerLane<float>& values) {
  HWY_DYNAMIC_DISPATCH(samples_kernel)(uniform.data(), sigma, values);
}

void make_rayleigh_powers(ConstRows uniform, PerLane<float>& powers) {
  HWY_DYNAMIC_DISPATCH(rayleigh_kernel)(uniform.data(), powers);
}

void add_gaussian_noise(VectorGenerator& generator, float sigma, const Quantiser& quantiser, float gain, Rows bits,
                        SoftValues values) {
  HWY_DYNAMIC_DISPATCH(gaussian_kernel)(generator, sigma, quantiser, gain, bits, values);
}

void add_gaussian_noise(VectorGenerator& generator, float sigma, float gain, const Rounding& rounding, Rows bits,
                        const RoundedValues& rounded) {
  HWY_DYNAMIC_DISPATCH(rounded_gaussian_kernel)(generator, sigma, gain, rounding, bits, rounded);
}

}  // namespace fecsim
#endif
