// Highway has no portable form of the instruction, so this file is compiled for one target alone.
#include "codes/simd/affine.hpp"

#include <algorithm>

#include "codes/simd/targets.hpp"

#ifdef __x86_64__
#include <immintrin.h>

#define FECSIM_GFNI gnu::target("avx512f,avx512bw,avx512vbmi,gfni")

namespace fecsim {
namespace {

// The inputs of one pass stay in the first cache.
constexpr size_t kBlocksOfAPass = 6;

using Limbs = uint64_t __attribute__((vector_size(64)));

// Eight rows; or, once turned, a byte for each lane, whose bit i is from row i.
struct Octet {
  Limbs part[8];
};

template <size_t kStep>
[[FECSIM_GFNI, gnu::always_inline]] inline void swap_bits(Octet& octet, uint64_t low_bits) {
#pragma GCC unroll 8
  for (size_t i = 0; i < 8; ++i) {
    if ((i & kStep) != 0) continue;
    const Limbs first = octet.part[i];
    const Limbs second = octet.part[i + kStep];
    octet.part[i] = (first & low_bits) | (second << kStep & ~low_bits);
    octet.part[i + kStep] = (first >> kStep & low_bits) | (second & ~low_bits);
  }
}

// Its own inverse.
[[FECSIM_GFNI, gnu::always_inline]] inline void turn(Octet& octet) {
  swap_bits<1>(octet, 0x5555555555555555);
  swap_bits<2>(octet, 0x3333333333333333);
  swap_bits<4>(octet, 0x0F0F0F0F0F0F0F0F);
}

[[FECSIM_GFNI, gnu::always_inline]] inline Limbs times(Limbs bytes, uint64_t matrix) {
  return Limbs(_mm512_gf2p8affine_epi64_epi8(__m512i(bytes), __m512i(Limbs{} + matrix), 0));
}

// Matrix g has byte g of each output's coefficients, the last output first.
[[FECSIM_GFNI, gnu::always_inline]] inline void gather_matrices(const uint64_t* coefficients, size_t outputs,
                                                                uint64_t* matrices) {
  const Limbs order = 0x0008101820283038 + 0x0101010101010101 * Limbs{0, 1, 2, 3, 4, 5, 6, 7};
  const __m512i limbs = _mm512_maskz_loadu_epi64((1U << outputs) - 1, coefficients);
  _mm512_storeu_si512(matrices, _mm512_maskz_permutexvar_epi8(~__mmask64{0}, __m512i(order), limbs));
}

[[FECSIM_GFNI]] void add_pass(const uint64_t* coefficients, ConstRows in, Rows out, bool is_first) {
  Octet inputs[8 * kBlocksOfAPass];
  const size_t octets = (in.size() + 15) / 16 * 2;
  for (size_t g = 0; g < octets; ++g) {
    Octet octet;
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; ++i)
      octet.part[i] = 8 * g + i < in.size() ? Limbs(_mm512_load_si512(&in[8 * g + i])) : Limbs{};
    turn(octet);
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; ++i) inputs[g].part[i] = octet.part[i];
  }

  for (size_t first = 0; first < out.size(); first += 8) {
    const size_t outputs = std::min<size_t>(8, out.size() - first);
    uint64_t matrices[8 * kBlocksOfAPass];
    for (size_t g = 0; g < octets; g += 8)
      gather_matrices(coefficients + g / 8 * out.size() + first, outputs, matrices + g);
    Octet sum{};
    for (size_t g = 0; g < octets; g += 2) {
#pragma GCC unroll 8
      for (size_t i = 0; i < 8; ++i)
        sum.part[i] ^= times(inputs[g].part[i], matrices[g]) ^ times(inputs[g + 1].part[i], matrices[g + 1]);
    }
    turn(sum);
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; ++i) {
      if (i >= outputs) break;
      if (!is_first) sum.part[i] ^= Limbs(_mm512_load_si512(&out[first + i]));
      _mm512_store_si512(&out[first + i], __m512i(sum.part[i]));
    }
  }
}

}  // namespace

bool has_affine_bytes() {
  return __builtin_cpu_supports("gfni") && __builtin_cpu_supports("avx512vbmi") && vector_target() == "avx512";
}

void map_by_affine_bytes(const uint64_t* coefficients, ConstRows in, Rows out) {
  for (size_t first = 0; first < in.size(); first += 64 * kBlocksOfAPass) {
    const size_t count = std::min(64 * kBlocksOfAPass, in.size() - first);
    add_pass(coefficients + first / 64 * out.size(), in.subspan(first, count), out, first == 0);
  }
}

}  // namespace fecsim
#else
bool fecsim::has_affine_bytes() { return false; }
void fecsim::map_by_affine_bytes(const uint64_t*, ConstRows, Rows) {}
#endif
