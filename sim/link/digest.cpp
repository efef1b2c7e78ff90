#include "sim/link/digest.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/simd/llrs.hpp"

namespace fecsim {

// Half a limb at a time, so that even its last lane reaches 32 bits of the sum.
uint64_t digest_of(ConstRows rows, const Row& lanes) {
  const SplitMix weights(0);
  uint64_t digest = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    const Row row = rows[i] & lanes;
    for (size_t limb = 0; limb < Row::kLimbs; ++limb) {
      const uint64_t bits = row.limbs[limb];
      const uint64_t place = 2 * (i * Row::kLimbs + limb);
      if (bits != 0) digest += weights.ahead(place) * (bits & UINT32_MAX) + weights.ahead(place + 1) * (bits >> 32);
    }
  }
  return digest;
}

uint64_t digest_of_received(const Batch& words, const Row& lanes) {
  Scratch scratch;
  const Rows rows = scratch.rows(words.bits.size() + words.erased.size());
  for (size_t i = 0; i < words.bits.size(); ++i)
    rows[i] = words.soft.empty() ? words.bits[i] : negative_lanes(words.soft[i]);
  std::ranges::copy(words.erased, rows.last(words.erased.size()).begin());
  return digest_of(rows, lanes);
}

}  // namespace fecsim
