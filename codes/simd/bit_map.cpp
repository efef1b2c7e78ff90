#include "codes/simd/bit_map.hpp"

#include <algorithm>

#include "codes/simd/affine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/bit_map.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

void sum_terms_kernel(const uint32_t* terms, ConstRows in, Rows out) {
  for (Row& output : out) {
    Wide sum = filled(false);
    for (uint32_t left = *terms++; left > 0; --left) sum = sum ^ load(in[*terms++]);
    store(sum, output);
  }
}

// The method of the Four Russians: with all 16 sums of every four inputs at hand, an output takes one row for
// each four coefficients. The tables for 64 inputs fill 16 KB, so they stay in the first cache.
void add_block_kernel(const uint64_t* coefficients, ConstRows in, Rows out) {
  const size_t groups = std::min<size_t>((in.size() + 15) / 16 * 4, 16);
  Row sums[16 * 16];
  for (size_t group = 0; group < groups; ++group) {
    Row* const table = sums + 16 * group;
    store(filled(false), table[0]);
    for (size_t bit = 0; bit < 4; ++bit) {
      const Wide input = 4 * group + bit < in.size() ? load(in[4 * group + bit]) : filled(false);
      const size_t known = size_t{1} << bit;
      for (size_t i = 0; i < known; ++i) store(load(table[i]) ^ input, table[known + i]);
    }
  }
  for (Row& output : out) {
    uint64_t chosen = *coefficients++;
    Wide sum = load(output);
    // Unrolled further, this spills its addresses.
#pragma GCC unroll 1
    for (const Row* tables = sums; tables != sums + 16 * groups; tables += 64, chosen >>= 16) {
      const auto entry = [&](size_t group) HWY_ATTR {
        const size_t offset = std::rotr(chosen, static_cast<int>(4 * group) - 6) & 15 * sizeof(Row);
        return load(*reinterpret_cast<const Row*>(reinterpret_cast<const char*>(tables + 16 * group) + offset));
      };
      sum = xor3(sum, xor3(entry(0), entry(1), entry(2)), entry(3));
    }
    store(sum, output);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(sum_terms_kernel);
HWY_EXPORT(add_block_kernel);

void add_block(std::span<const uint64_t> coefficients, ConstRows in, Rows out) {
  HWY_DYNAMIC_DISPATCH(add_block_kernel)(coefficients.data(), in, out);
}

BitMap::BitMap(size_t inputs, size_t outputs, std::vector<uint64_t> coefficients)
    : inputs_(inputs), outputs_(outputs), coefficients_(std::move(coefficients)) {
  size_t term_count = 0;
  for (const uint64_t chosen : coefficients_) term_count += std::popcount(chosen);
  const size_t table_cost = std::max<size_t>(inputs, 16) / 4 * (16 + outputs);
  if (term_count > table_cost) return;
  for (size_t output = 0; output < outputs; ++output) {
    const size_t start = terms_.size();
    terms_.push_back(0);
    for (size_t first = 0; first < inputs; first += 64) {
      for (uint64_t rest = block(first / 64)[output]; rest != 0; rest &= rest - 1) {
        terms_.push_back(first + std::countr_zero(rest));
      }
    }
    terms_[start] = terms_.size() - start - 1;
  }
}

void BitMap::apply(ConstRows in, Rows out) const {
  if (!terms_.empty() && in.size() == inputs_) return HWY_DYNAMIC_DISPATCH(sum_terms_kernel)(terms_.data(), in, out);
  if (!in.empty() && has_affine_bytes()) return map_by_affine_bytes(coefficients_.data(), in, out);
  std::ranges::fill(out, Row{});
  for (size_t first = 0; first < in.size(); first += 64) add_block(block(first / 64), in.subspan(first), out);
}

}  // namespace fecsim
#endif
