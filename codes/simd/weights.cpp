#include "codes/simd/weights.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/weights.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

void tally_weights_kernel(std::span<const uint64_t> start, std::span<const uint64_t> vectors,
                          std::span<const uint64_t> mask, std::span<uint64_t> words, std::span<uint64_t> marked) {
  if (start.size() == 1 && mask.empty()) {
    const uint64_t limb = start[0];
    for (const uint64_t vector : vectors) ++words[hwy::PopCount(limb ^ vector)];
    return;
  }
  for (size_t first = 0; first < vectors.size(); first += start.size()) {
    size_t ones = 0;
    for (size_t i = 0; i < start.size(); ++i) ones += hwy::PopCount(start[i] ^ vectors[first + i]);
    ++words[ones];
    for (size_t i = 0; i < mask.size(); ++i) marked[ones] += hwy::PopCount((start[i] ^ vectors[first + i]) & mask[i]);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(tally_weights_kernel);

void tally_weights(std::span<const uint64_t> start, std::span<const uint64_t> vectors, std::span<const uint64_t> mask,
                   std::span<uint64_t> words, std::span<uint64_t> marked) {
  HWY_DYNAMIC_DISPATCH(tally_weights_kernel)(start, vectors, mask, words, marked);
}

}  // namespace fecsim
#endif
