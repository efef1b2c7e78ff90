#include "codes/decoders/grand/guessing_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/grand/guessing_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

class Patterns {
 public:
  Patterns(Guessing& guessing, size_t most_flips, Scratch& scratch)
      : guessing_(guessing),
        ranks_(scratch.array<size_t>(most_flips)),
        sums_(scratch.array<uint32_t>(most_flips * guessing.words)) {}

  // Adds flips below rank `end`, of total `weight`, to the `flips` that leave `syndromes`.
  void extend(size_t flips, size_t end, size_t weight, const uint32_t* syndromes) const {
    const bool by_rank = guessing_.by_rank;
    const size_t words = guessing_.words;
    for (size_t rank = by_rank ? std::min(end, weight) : end;
         rank-- > 0 && guessing_.queries < guessing_.most_queries;) {
      const size_t left = weight - (by_rank ? rank + 1 : 1);
      if (left > (by_rank ? rank * (rank + 1) / 2 : rank)) return;
      const uint32_t* const column = guessing_.columns.data() + rank * words;
      ranks_[flips] = rank;
      if (left == 0) {
        query(flips + 1, syndromes, column);
        continue;
      }
      uint32_t* const sums = sums_.data() + flips * words;
      for (size_t i = 0; i < words; i += kPiecesPerVector)
        hn::Store(hn::Xor(hn::LoadU(Pieces(), syndromes + i), hn::LoadU(Pieces(), column + i)), Pieces(), sums + i);
      extend(flips + 1, rank, left, sums);
    }
  }

 private:
  HWY_INLINE void query(size_t flips, const uint32_t* syndromes, const uint32_t* column) const {
    if (++guessing_.queries % 16384 == 0) check_for_stop();
    for (size_t first = 0, words = guessing_.words; first < words; first += kPiecesPerVector) {
      if (hn::AllFalse(Pieces(), hn::Eq(hn::LoadU(Pieces(), syndromes + first), hn::LoadU(Pieces(), column + first))))
        continue;
      for (size_t word = first; word < first + kPiecesPerVector; ++word) {
        if (syndromes[word] == column[word]) guessing_.on_match(word, ranks_.first(flips));
      }
    }
  }

  Guessing& guessing_;
  std::span<size_t> ranks_;
  std::span<uint32_t> sums_;
};

void guess_kernel(size_t weight, Guessing& guessing) {
  Scratch scratch;
  const size_t n = guessing.columns.size() / guessing.words;
  Patterns(guessing, std::min(weight, n), scratch).extend(0, n, weight, guessing.syndromes.data());
}

size_t light_sums_kernel(std::span<const uint64_t> start, const uint64_t* limbs, size_t stride, size_t first,
                         size_t end, size_t most, size_t* light) {
  const hn::RebindToSigned<Limbs> counts;
  size_t found = 0;
  for (; first < end; first += kLimbsPerVector) {
    Vector ones = hn::Zero(Limbs());
    for (size_t limb = 0; limb < start.size(); ++limb)
      ones = hn::Add(ones, hn::PopulationCount(hn::Xor(hn::LoadU(Limbs(), limbs + limb * stride + first),
                                                       hn::Set(Limbs(), start[limb]))));
    uint8_t mask[8] = {};
    hn::StoreMaskBits(counts, hn::Lt(hn::BitCast(counts, ones), hn::Set(counts, static_cast<int64_t>(most + 1))), mask);
    for (unsigned rest = mask[0]; rest != 0 && first + std::countr_zero(rest) < end; rest &= rest - 1)
      light[found++] = first + std::countr_zero(rest);
  }
  return found;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(guess_kernel);
HWY_EXPORT(light_sums_kernel);

void guess_patterns(size_t weight, Guessing& guessing) { HWY_DYNAMIC_DISPATCH(guess_kernel)(weight, guessing); }

size_t list_light_sums(std::span<const uint64_t> start, const uint64_t* limbs, size_t stride, size_t first, size_t end,
                       size_t most, size_t* light) {
  return HWY_DYNAMIC_DISPATCH(light_sums_kernel)(start, limbs, stride, first, end, most, light);
}

}  // namespace fecsim
#endif
