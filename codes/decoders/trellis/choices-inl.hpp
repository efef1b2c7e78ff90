// The steps of Viterbi's algorithm whose quickest form depends on the processor. See wide-inl.hpp for the guard.
#if defined(FECSIM_CHOICES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_CHOICES_INL
#undef FECSIM_CHOICES_INL
#else
#define FECSIM_CHOICES_INL
#endif

#include "codes/simd/shorts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Left alone, GCC loads a value again for each use.
HWY_INLINE Message loaded_once(const Slot& slot) {
  Message value = slot.get();
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
  asm("" : "+v"(value.raw));
#endif
  return value;
}

// AVX2 has no such shift, and Highway's way round it is slower than looking up each byte of a power of two.
HWY_INLINE Size shifted_left(Message values, Message counts) {
#if HWY_TARGET == HWY_AVX2
  alignas(16) static constexpr uint8_t kPowers[16] = {1, 2, 4, 8, 16, 32, 64, 128};
  const Message indices = hn::Xor(hn::Mul(counts, every(0x0101)), every(0x0800));
  return as_size(
      hn::Mul(values, hn::TableLookupBytes(hn::LoadDup128(hn::Repartition<uint8_t, Shorts>(), kPowers), indices)));
#else
  return hn::Shl(as_size(values), as_size(counts));
#endif
}

// The lesser cost. The choice goes in at `bit`, or else on top, from where later ones push it down to there: either
// is one instruction.
HWY_INLINE Message choose(Message from_even, Message from_odd, [[maybe_unused]] Message bit, Message& chosen) {
  const auto is_odd = hn::Lt(from_odd, from_even);
#if HWY_TARGET == HWY_AVX3
  chosen.raw = _mm512_mask_add_epi16(chosen.raw, is_odd.raw, chosen.raw, bit.raw);
#else
  chosen = as_message(hn::AverageRound(as_size(chosen), as_size(hn::VecFromMask(Shorts(), is_odd))));
#endif
  return hn::Min(from_even, from_odd);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
