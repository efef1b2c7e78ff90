// A CRC on the words of a vector. See wide-inl.hpp for the guard.
#if defined(FECSIM_CRC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_CRC_INL
#undef FECSIM_CRC_INL
#else
#define FECSIM_CRC_INL
#endif

#include "codes/decoders/trellis/bcjr_kernel.hpp"
#include "codes/simd/shorts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The places at which the signs of `llrs` pass. An LLR of 0 fails, or else a decoder that has learnt nothing would
// deliver the zero word, which passes a plain CRC.
inline uint32_t places_that_pass(const BlockCheck& crc, const Slot* llrs) {
  Message faults = every(0);
  for (size_t low = 0; low < crc.width; low += 16) {
    const auto part = [&](uint64_t remainder) HWY_ATTR { return every(static_cast<int16_t>(remainder >> low)); };
    Message sum = part(crc.sum);
    for (size_t i = 0; i < crc.remainders.size(); ++i) {
      const Message llr = llrs[i].get();
      sum = hn::Xor(sum, hn::And(hn::ShiftRight<15>(llr), part(crc.remainders[i])));
      faults = hn::Or(faults, hn::VecFromMask(Shorts(), hn::Eq(llr, every(0))));
    }
    faults = hn::Or(faults, sum);
  }
  return negative_places(Shorts(), hn::VecFromMask(Shorts(), hn::Eq(faults, every(0))));
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
