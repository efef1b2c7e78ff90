#include "codes/simd/binary_field.hpp"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/binary_field.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// One vector's worth of lanes. With the degree known to the compiler, the terms stay in registers.
template <size_t kM>
struct Product {
  Vector terms[2 * kM - 1];  // highest power first

  HWY_INLINE Product() {
    for (Vector& term : terms) term = hn::Zero(Limbs());
  }

  HWY_INLINE void add(const Row* a, const Row* b, size_t part) {
#pragma GCC unroll 16
    for (size_t i = 0; i < kM; ++i) {
      const Vector factor = load_part(a[i], part);
#pragma GCC unroll 16
      for (size_t j = 0; j < kM; ++j) terms[i + j] = hn::Xor(terms[i + j], hn::And(factor, load_part(b[j], part)));
    }
  }

  // `taps` are all ones where the modulus has a term, so one code serves every modulus without a branch.
  HWY_INLINE void reduce_into(const Vector* taps, Row* out, size_t part) {
#pragma GCC unroll 16
    for (size_t i = 0; i + 1 < kM; ++i) {
#pragma GCC unroll 16
      for (size_t j = 0; j < kM; ++j) terms[i + 1 + j] = hn::Xor(terms[i + 1 + j], hn::And(terms[i], taps[j]));
    }
#pragma GCC unroll 16
    for (size_t j = 0; j < kM; ++j) store_part(terms[kM - 1 + j], out[j], part);
  }
};

// Each symbol of `out` is the sum of `terms` consecutive products.
template <size_t kM>
void sum_products(uint32_t low_terms, const Row* a, size_t a_step, const Row* b, size_t terms, Rows out) {
  Vector taps[kM];
  for (size_t j = 0; j < kM; ++j) taps[j] = hn::Set(Limbs(), 0 - uint64_t{low_terms >> (kM - 1 - j) & 1});
  for (size_t first = 0; first < out.size(); first += kM, a += terms * a_step, b += terms * kM) {
#pragma GCC unroll 1
    for (size_t part = 0; part < kParts; ++part) {
      Product<kM> product;
#pragma GCC unroll 1
      for (size_t i = 0; i < terms; ++i) product.add(a + i * a_step, b + i * kM, part);
      product.reduce_into(taps, &out[first], part);
    }
  }
}

template <size_t... kIndex>
constexpr auto by_degree(std::index_sequence<kIndex...>) {
  return std::array{&sum_products<kIndex + 1>...};
}

void products_kernel(const BinaryModulus& modulus, const Row* a, size_t a_step, const Row* b, size_t terms, Rows out) {
  static constexpr auto kByDegree = by_degree(std::make_index_sequence<16>());
  kByDegree[modulus.m - 1](modulus.low_terms, a, a_step, b, terms, out);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(products_kernel);

void multiply_polynomials(const BinaryModulus& modulus, ConstRows a, ConstRows b, Rows product) {
  HWY_DYNAMIC_DISPATCH(products_kernel)(modulus, a.data(), a.size() > modulus.m ? modulus.m : 0, b.data(), 1, product);
}

void dot_polynomials(const BinaryModulus& modulus, ConstRows a, ConstRows b, Rows sum) {
  HWY_DYNAMIC_DISPATCH(products_kernel)(modulus, a.data(), modulus.m, b.data(), a.size() / modulus.m, sum);
}

}  // namespace fecsim
#endif
