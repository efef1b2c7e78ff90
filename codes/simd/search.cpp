#include "codes/simd/search.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/search.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

struct MismatchesOf {
  const Row* mismatches;
  const Symbol* word;
  size_t q;

  const Row& operator[](size_t position) const { return mismatches[q * position + word[position]]; }
};

Row nearest_kernel(const Matrix& codewords, ConstRows mismatches, const Batch& nearest) {
  const size_t n = codewords.columns();
  const size_t places = std::bit_width(n + 1);
  Row distance[32];
  Row least[32];
  for (size_t place = 0; place < places; ++place) store(filled(true), least[place]);
  Wide tied = filled(false);
  for (size_t index = 0; index < codewords.rows(); ++index) {
    const WordView word = codewords[index];
    count_into(MismatchesOf{mismatches.data(), word.data(), mismatches.size() / n}, n, {distance, places});

    Wide nearer = filled(false);
    Wide unequal = filled(false);
    for (size_t place = 0; place < places; ++place) {
      const Wide differs = load(distance[place]) ^ load(least[place]);
      nearer = select(differs, load(least[place]), nearer);
      unequal = unequal | differs;
    }
    tied = without(tied | without(filled(true), unequal), nearer);
    if (!any(nearer)) continue;

    for (size_t place = 0; place < places; ++place) {
      store(select(nearer, load(distance[place]), load(least[place])), least[place]);
    }
    Row* bit = nearest.bits.data();
    for (const Symbol symbol : word) {
      for (size_t b = nearest.width; b-- > 0; ++bit)
        store(select(nearer, filled((symbol >> b & 1) != 0), load(*bit)), *bit);
    }
  }
  return to_row(tied);
}

size_t first_within_kernel(std::span<const uint64_t> start, std::span<const uint64_t> vectors, size_t limit) {
  size_t index = 0;
  if (start.size() == 1) {
    while (index < vectors.size() && hwy::PopCount(start[0] ^ vectors[index]) > limit) ++index;
    return index;
  }
  for (size_t first = 0; first < vectors.size(); first += start.size(), ++index) {
    size_t differing = 0;
    for (size_t i = 0; i < start.size() && differing <= limit; ++i)
      differing += hwy::PopCount(start[i] ^ vectors[first + i]);
    if (differing <= limit) break;
  }
  return index;
}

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

HWY_EXPORT(nearest_kernel);
HWY_EXPORT(first_within_kernel);
HWY_EXPORT(tally_weights_kernel);

Row search_nearest(const Matrix& codewords, ConstRows mismatches, const Batch& nearest) {
  return HWY_DYNAMIC_DISPATCH(nearest_kernel)(codewords, mismatches, nearest);
}

size_t first_within(std::span<const uint64_t> start, std::span<const uint64_t> vectors, size_t limit) {
  return HWY_DYNAMIC_DISPATCH(first_within_kernel)(start, vectors, limit);
}

void tally_weights(std::span<const uint64_t> start, std::span<const uint64_t> vectors, std::span<const uint64_t> mask,
                   std::span<uint64_t> words, std::span<uint64_t> marked) {
  HWY_DYNAMIC_DISPATCH(tally_weights_kernel)(start, vectors, mask, words, marked);
}

}  // namespace fecsim
#endif
