// Soft values as 16-bit integers, one word in each lane of a vector. See wide-inl.hpp for the guard.
#if defined(FECSIM_SHORTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_SHORTS_INL
#undef FECSIM_SHORTS_INL
#else
#define FECSIM_SHORTS_INL
#endif

#include <cstring>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using Shorts = hn::CappedTag<int16_t, 32>;
using Sizes = hn::RebindToUnsigned<Shorts>;
using Message = hn::Vec<Shorts>;
using Size = hn::Vec<Sizes>;
inline constexpr size_t kWords = hn::MaxLanes(Shorts());

// One message for each word of a vector.
struct alignas(2 * kWords) Slot {
  int16_t words[kWords];

  HWY_INLINE Message get() const { return hn::Load(Shorts(), words); }
  HWY_INLINE void set(Message message) { hn::Store(message, Shorts(), words); }
};

HWY_INLINE Message every(int value) { return hn::Set(Shorts(), static_cast<int16_t>(value)); }
HWY_INLINE Size as_size(Message message) { return hn::BitCast(Sizes(), message); }
HWY_INLINE Message as_message(Size size) { return hn::BitCast(Shorts(), size); }
HWY_INLINE Size size_of(Message message) { return as_size(hn::Abs(message)); }

// A set of a vector's words has a bit for each place.
inline constexpr auto kAllPlaces = static_cast<uint32_t>((uint64_t{1} << kWords) - 1);

template <class Tag>
HWY_INLINE uint32_t negative_places(Tag tag, hn::Vec<Tag> values) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, hn::Lt(values, hn::Zero(tag)), bytes);
  uint32_t places = 0;
  std::memcpy(&places, bytes, sizeof places);
  return places;
}

HWY_INLINE Message ones_at(uint32_t places) {
  Slot flags;
  for (size_t place = 0; place < kWords; ++place) flags.words[place] = (places >> place & 1) != 0 ? -1 : 0;
  return flags.get();
}

template <class Visit>
HWY_INLINE void for_each_place(uint32_t places, const Visit& visit) {
  for (; places != 0; places &= places - 1) visit(static_cast<size_t>(std::countr_zero(places)));
}

// ln(1 + e^-x), at 128 steps to 1. With u = 1 - x / 5.22, or 0 beyond, it is within 0.003 of
// 0.052 u + 0.638 u^4 + 0.003. The constant drops out wherever it is used.
struct Correction {
  Message first, fourth;

  static HWY_INLINE Correction at(Message x) {
    const Message u = hn::Mul(as_message(hn::SaturatedSub(as_size(every(668)), as_size(x))), every(49));
    const Message square = hn::MulFixedPoint15(u, u);
    return {u, hn::MulFixedPoint15(square, square)};
  }
  HWY_INLINE Correction less(const Correction& other) const {
    return {hn::Sub(first, other.first), hn::Sub(fourth, other.fourth)};
  }
  HWY_INLINE Message value() const {
    return hn::Add(hn::MulFixedPoint15(fourth, every(82)), hn::MulFixedPoint15(first, every(7)));
  }
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
