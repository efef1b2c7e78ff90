// The generators of random rows, in registers. See wide-inl.hpp for the guard.
#if defined(FECSIM_XOSHIRO_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_XOSHIRO_INL
#undef FECSIM_XOSHIRO_INL
#else
#define FECSIM_XOSHIRO_INL
#endif

#include "codes/simd/random.hpp"
#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The generators of one vector of a row. They are plain vectors, which the compiler keeps in registers.
struct Generators {
  Vector a, b, c, d;

  static HWY_INLINE Generators of(const VectorGenerator& generator, size_t part) {
    const auto& state = generator.state;
    return {load_part(state[0], part), load_part(state[1], part), load_part(state[2], part), load_part(state[3], part)};
  }

  HWY_INLINE void save(VectorGenerator& generator, size_t part) const {
    store_part(a, generator.state[0], part);
    store_part(b, generator.state[1], part);
    store_part(c, generator.state[2], part);
    store_part(d, generator.state[3], part);
  }

  HWY_INLINE Vector next() {
    const Vector result = hn::Add(hn::RotateRight<64 - 23>(hn::Add(a, d)), a);
    const Vector shifted = hn::ShiftLeft<17>(b);
    const Vector mixed = hn::Xor(d, b);
    b = hn::Xor3(b, c, a);
    c = hn::Xor3(shifted, c, a);
    a = hn::Xor(a, mixed);
    d = hn::RotateRight<64 - 45>(mixed);
    return result;
  }
};

struct Xoshiro {
  Generators parts[kParts];

  HWY_INLINE explicit Xoshiro(const VectorGenerator& generator) {
    for (size_t i = 0; i < kParts; ++i) parts[i] = Generators::of(generator, i);
  }

  HWY_INLINE void save(VectorGenerator& generator) const {
    for (size_t i = 0; i < kParts; ++i) parts[i].save(generator, i);
  }

  HWY_INLINE Wide next() {
    Wide result;
    for (size_t i = 0; i < kParts; ++i) result.part[i] = parts[i].next();
    return result;
  }
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
