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
template <class Integer>
auto places_that_pass(const BlockCheck& crc, const SlotOf<Integer>* llrs) {
  const typename SlotOf<Integer>::Tag tag;
  const auto zero = hn::Zero(tag);
  auto faults = zero;
  for (size_t low = 0; low < crc.width; low += 8 * sizeof(Integer)) {
    const auto part = [&](uint64_t remainder) HWY_ATTR { return hn::Set(tag, static_cast<Integer>(remainder >> low)); };
    auto sum = part(crc.sum);
    for (size_t i = 0; i < crc.remainders.size(); ++i) {
      const auto llr = llrs[i].get();
      sum = hn::Xor(sum, hn::And(hn::BroadcastSignBit(llr), part(crc.remainders[i])));
      faults = hn::Or(faults, hn::VecFromMask(tag, hn::Eq(llr, zero)));
    }
    faults = hn::Or(faults, sum);
  }
  return negative_places(tag, hn::VecFromMask(tag, hn::Eq(faults, zero)));
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
