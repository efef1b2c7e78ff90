// Soft values as integers of 16 bits or 8, one word in each lane of a vector. See wide-inl.hpp for the guard.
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

// One integer for each word of a vector. A set of those words has a bit for each place.
template <class Integer>
struct alignas(hn::MaxLanes(hn::CappedTag<Integer, sizeof(Row) / sizeof(Integer)>()) * sizeof(Integer)) SlotOf {
  using Tag = hn::CappedTag<Integer, sizeof(Row) / sizeof(Integer)>;
  using Set = std::conditional_t<sizeof(Integer) == 1, uint64_t, uint32_t>;
  static constexpr size_t kPlaces = hn::MaxLanes(Tag());
  static constexpr auto kAll = static_cast<Set>(UINT64_MAX >> (64 - kPlaces));

  Integer words[kPlaces];

  HWY_INLINE hn::Vec<Tag> get() const { return hn::Load(Tag(), words); }
  HWY_INLINE void set(hn::Vec<Tag> values) { hn::Store(values, Tag(), words); }
};

using Slot = SlotOf<int16_t>;
using Shorts = Slot::Tag;
using Sizes = hn::RebindToUnsigned<Shorts>;
using Message = hn::Vec<Shorts>;
using Size = hn::Vec<Sizes>;
inline constexpr size_t kWords = Slot::kPlaces;
inline constexpr uint32_t kAllPlaces = Slot::kAll;

HWY_INLINE Message every(int value) { return hn::Set(Shorts(), static_cast<int16_t>(value)); }
HWY_INLINE Size as_size(Message message) { return hn::BitCast(Sizes(), message); }
HWY_INLINE Message as_message(Size size) { return hn::BitCast(Shorts(), size); }
HWY_INLINE Size size_of(Message message) { return as_size(hn::Abs(message)); }

template <class Tag>
HWY_INLINE auto negative_places(Tag tag, hn::Vec<Tag> values) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, hn::Lt(values, hn::Zero(tag)), bytes);
  std::conditional_t<sizeof(hn::TFromD<Tag>) == 1, uint64_t, uint32_t> places = 0;
  std::memcpy(&places, bytes, sizeof places);
  return places;
}

template <class Tag = Shorts>
HWY_INLINE hn::Vec<Tag> ones_at(uint64_t places) {
  return hn::VecFromMask(Tag(), hn::LoadMaskBits(Tag(), reinterpret_cast<const uint8_t*>(&places)));
}

template <class Visit>
HWY_INLINE void for_each_place(uint64_t places, const Visit& visit) {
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
