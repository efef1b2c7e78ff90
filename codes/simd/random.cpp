#include "codes/simd/random.hpp"

#include <cmath>
#include <utility>

#include "codes/core/split_mix.hpp"
#include "codes/simd/random_pair.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/random.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/xoshiro-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The compiler makes vector code of this where a vector has a 64-bit multiplication.
void seed_kernel(const std::array<uint64_t, 4>& seeds, VectorGenerator& generator) {
  for (size_t i = 0; i < seeds.size(); ++i) {
    const SplitMix spread(seeds[i]);
#pragma GCC unroll 1
    for (size_t limb = 0; limb < Row::kLimbs; ++limb) generator.state[i].limbs[limb] = spread.ahead(limb);
  }
}

void uniform_kernel(VectorGenerator& generator, Rows rows) {
  Xoshiro random(generator);
  for (Row& row : rows) store(random.next(), row);
  random.save(generator);
}

// A uniform number is below p exactly when, at the first binary digit where they differ, p has the 1.
// Each digit settles half of the open lanes, so a row needs about log2(lanes) + 2 draws. The first twelve are
// made without looking, since a mispredicted branch costs more than a draw.
// The lanes that a run of ones settles are those open before it, less those open after it.
struct Comparison {
  Xoshiro random;
  Wide open = filled(true);
  Wide flipped = filled(false);

  HWY_INLINE void start(const Row& row) {
    open = filled(true);
    flipped = load(row);
  }
  HWY_INLINE void flip_open_if(uint64_t digits, int i) {
    flipped = flipped ^ (open & filled((digits << i >> 63) != 0));
  }
  HWY_INLINE void draw(uint64_t digits, int i) {
    flip_open_if(digits ^ digits >> 1, i);
    open = without(open, random.next());
  }
  HWY_INLINE void finish(uint64_t digits, int i, int length, Row& row) {
    while (i < length && any(open)) draw(digits, i++);
    flip_open_if(digits, i - 1);
    store(flipped, row);
  }
};

template <size_t... kStream>
HWY_INLINE void compare_digits(VectorGenerator* const* generators, uint64_t digits_of_p, const Rows* rows,
                               std::index_sequence<kStream...> /*streams*/) {
  constexpr int kUnchecked = 12;
  const int length = 64 - std::countr_zero(digits_of_p);
  Comparison each[] = {{Xoshiro(*generators[kStream])}...};
  Row* const first[] = {rows[kStream].data()...};
  for (size_t row = 0, count = rows->size(); row < count; ++row) {
    (each[kStream].start(first[kStream][row]), ...);
    if (length >= kUnchecked) {
#pragma GCC unroll 12
      for (int i = 0; i < kUnchecked; ++i) (each[kStream].draw(digits_of_p, i), ...);
    } else {
#pragma GCC unroll 1
      for (int i = 0; i < length; ++i) (each[kStream].draw(digits_of_p, i), ...);
    }
    (each[kStream].finish(digits_of_p, std::min(length, kUnchecked), length, first[kStream][row]), ...);
  }
  (each[kStream].random.save(*generators[kStream]), ...);
}

HWY_NOINLINE void digits_kernel(VectorGenerator* generator, uint64_t digits_of_p, Rows rows) {
  compare_digits(&generator, digits_of_p, &rows, std::make_index_sequence<1>());
}

// Where a row is several vectors, those already go side by side.
void pair_kernel(VectorGenerator* const* generators, uint64_t digits_of_p, const Rows* rows) {
  if constexpr (kParts == 1) {
    compare_digits(generators, digits_of_p, rows, std::make_index_sequence<2>());
  } else {
    for (size_t i = 0; i < 2; ++i) digits_kernel(generators[i], digits_of_p, rows[i]);
  }
}

using Reals = hn::RebindToFloat<Limbs>;

// -log(u) for u uniform in (0, 1), from correctly rounded operations alone, so it is equal on every processor.
// With u = 2^e m and m near 1, log(m) = 2 (s + s^3/3 + s^5/5 + ...) where s = (m - 1)/(m + 1).
HWY_INLINE hn::Vec<Reals> exponential(Vector bits) {
  const Limbs limbs;
  const Reals reals;
  const auto one = hn::Set(reals, 1);
  const auto one_to_two = hn::BitCast(reals, hn::Or(hn::ShiftRight<12>(bits), hn::BitCast(limbs, one)));
  const Vector u = hn::BitCast(limbs, hn::Sub(one_to_two, hn::Set(reals, 1 - 0x1p-53)));

  const Vector below_root_two = hn::Set(limbs, std::bit_cast<uint64_t>(1.4142135623730951));
  const Vector minus_e = hn::ShiftRight<52>(hn::Sub(below_root_two, u));
  const auto m = hn::BitCast(reals, hn::Add(u, hn::ShiftLeft<52>(minus_e)));
  const auto two_to_52 = hn::Set(reals, 0x1p52);
  const auto halvings = hn::Sub(hn::BitCast(reals, hn::Or(minus_e, hn::BitCast(limbs, two_to_52))), two_to_52);

  const auto s = hn::Div(hn::Sub(m, one), hn::Add(m, one));
  const auto square = hn::Mul(s, s);
  auto series = hn::Set(reals, 2.0 / 19);
  for (int power = 17; power > 0; power -= 2) series = hn::Add(hn::Mul(series, square), hn::Set(reals, 2.0 / power));
  return hn::Sub(hn::Mul(halvings, hn::Set(reals, 0.6931471805599453)), hn::Mul(s, series));
}

// The number of bits before the next hit is an exponential variable times `scale`, rounded down.
void gaps_kernel(VectorGenerator& generator, double scale, Rows rows) {
  constexpr size_t kMostDraws = 16;
  const uint64_t end = rows.size() * kLanes;
  alignas(Row) double gaps[kMostDraws * Row::kLimbs];
  Xoshiro random(generator);
  for (uint64_t position = 0; position < end;) {
    const double hits_left = static_cast<double>(end - position) / scale;
    const auto draws = static_cast<size_t>(std::min<double>(kMostDraws, 1.5 + hits_left / Row::kLimbs));
    for (size_t i = 0; i < draws; ++i) {
      const Wide bits = random.next();
      for (size_t part = 0; part < kParts; ++part) {
        const auto gap = hn::Mul(exponential(bits.part[part]), hn::Set(Reals(), scale));
        hn::Store(hn::Min(gap, hn::Set(Reals(), 0x1p60)), Reals(), &gaps[i * Row::kLimbs + part * kLimbsPerVector]);
      }
    }
    for (size_t i = 0; i < draws * Row::kLimbs; ++i, ++position) {
      position += static_cast<int64_t>(gaps[i]);
      if (position >= end) break;
      rows[position / kLanes].flip(position % kLanes);
    }
  }
  random.save(generator);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(seed_kernel);
HWY_EXPORT(uniform_kernel);
HWY_EXPORT(digits_kernel);
HWY_EXPORT(pair_kernel);
HWY_EXPORT(gaps_kernel);

void seed_generator(const std::array<uint64_t, 4>& seeds, VectorGenerator& generator) {
  HWY_DYNAMIC_DISPATCH(seed_kernel)(seeds, generator);
}

void draw_uniform(VectorGenerator& generator, Rows rows) { HWY_DYNAMIC_DISPATCH(uniform_kernel)(generator, rows); }

void flip_by_digits(VectorGenerator& generator, double p, Rows rows) {
  HWY_DYNAMIC_DISPATCH(digits_kernel)(&generator, static_cast<uint64_t>(p * 0x1p64), rows);
}

void flip_pair_by_digits(const std::array<VectorGenerator*, 2>& generators, double p, const std::array<Rows, 2>& rows) {
  HWY_DYNAMIC_DISPATCH(pair_kernel)(generators.data(), static_cast<uint64_t>(p * 0x1p64), rows.data());
}

void flip_by_gaps(VectorGenerator& generator, double p, Rows rows) {
  // -log(1 - p) / p by its series, because the library's last digit varies between systems.
  double ratio = 0;
  for (int power = 12; power > 0; --power) ratio = ratio * p + 1.0 / power;
  HWY_DYNAMIC_DISPATCH(gaps_kernel)(generator, 1 / (p * ratio), rows);
}

}  // namespace fecsim
#endif
