// The steps of successive cancellation at one node, in every lane. See wide-inl.hpp for the guard.
#if defined(FECSIM_HALVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_HALVES_INL
#undef FECSIM_HALVES_INL
#else
#define FECSIM_HALVES_INL
#endif

#include "codes/decoders/polar/cancellation_kernel.hpp"
#include "codes/simd/shorts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// A node's LLRs take a slot each. Its bits are packed into the lanes of unsigned slots, the last at the low end.
// Without `kClips`, LLRs saturate only where the integer does.
template <class Integer, bool kClips = true>
struct Halves {
  using Unsigned = std::make_unsigned_t<Integer>;
  using Llrs = SlotOf<Integer>;
  using Pack = SlotOf<Unsigned>;
  using Tag = typename Llrs::Tag;
  using PackTag = typename Pack::Tag;
  using Values = hn::Vec<Tag>;
  using Bits = hn::Vec<PackTag>;
  static constexpr size_t kPacked = 8 * sizeof(Integer);

  static constexpr size_t packs_of(size_t size) { return (size + kPacked - 1) / kPacked; }
  // The second half of a node that fills less than a pack needs one of its own.
  static constexpr size_t room_for_bits(size_t n) { return packs_of(n) + std::bit_width(kPacked); }

  static HWY_INLINE Bits size_of(Values llr) { return hn::BitCast(PackTag(), hn::Abs(llr)); }

  // What a and b say of their sum.
  static HWY_INLINE Values llr_of_sum(Values a, Values b) {
    return hn::Max(hn::Min(a, b), hn::SaturatedSub(hn::Zero(Tag()), hn::Max(a, b)));
  }

  static HWY_INLINE Values clipped(Values llr, Widths widths) {
    if (!kClips) return llr;
    const Values least = hn::Set(Tag(), static_cast<Integer>(widths.least_llr));
    return hn::Min(hn::Max(llr, least), hn::Set(Tag(), static_cast<Integer>(widths.most_llr)));
  }

  // What they say of the second, given the `sums`: b + a, or b - a, which is ~(~b + a). `llr(i)` reads the node's own,
  // and the slots of `sums` and `seconds` are `stride` apart.
  template <class Read>
  static HWY_INLINE void llrs_given_sums(size_t half, const Read& llr, const Pack* sums, Widths widths, Llrs* seconds,
                                         size_t stride = 1) {
    const auto take_pack = [&](size_t first, size_t count, Bits pack) HWY_ATTR {
      Values rest = hn::BitCast(Tag(), hn::ShiftLeftSame(pack, static_cast<int>(kPacked - count)));
      for (size_t i = 0; i < count; ++i, rest = hn::Add(rest, rest)) {
        const Values sum = hn::BroadcastSignBit(rest);
        const Values second = hn::Xor(hn::SaturatedAdd(hn::Xor(llr(half + first + i), sum), llr(first + i)), sum);
        seconds[(first + i) * stride].set(clipped(second, widths));
      }
    };
    if (half < kPacked) return take_pack(0, half, sums->get());
    for (size_t first = 0; first < half; first += kPacked, sums += stride) take_pack(first, kPacked, sums->get());
  }

  // Decides each bit by its LLR, and returns the least size of those. Unless that is 0, going bit by bit through a
  // free node would decide the same.
  static HWY_INLINE Bits follow_signs(size_t size, const Llrs* llrs, Pack* bits, size_t stride = 1) {
    Bits weakest = size_of(llrs->get());
    for (size_t first = 0; first < size; first += kPacked, bits += stride) {
      Values signs = hn::Zero(Tag());
      for (size_t i = 0; i < std::min(size, kPacked); ++i, llrs += stride) {
        signs = hn::Sub(hn::Add(signs, signs), hn::BroadcastSignBit(llrs->get()));
        weakest = hn::Min(weakest, size_of(llrs->get()));
      }
      bits->set(hn::BitCast(PackTag(), signs));
    }
    return weakest;
  }

  // A pack of the node's bits, from those of its halves. The packs of its second half are already right.
  static HWY_INLINE Bits joined(size_t half, Bits sums, Bits seconds) {
    const Bits firsts = hn::Xor(sums, seconds);
    return half < kPacked ? hn::Or(hn::ShiftLeftSame(firsts, static_cast<int>(half)), seconds) : firsts;
  }
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
