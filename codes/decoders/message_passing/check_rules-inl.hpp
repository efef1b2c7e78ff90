// What a check sends along each edge, from what came in on the others. See wide-inl.hpp for the guard.
#if defined(FECSIM_CHECK_RULES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_CHECK_RULES_INL
#undef FECSIM_CHECK_RULES_INL
#else
#define FECSIM_CHECK_RULES_INL
#endif

#include "codes/decoders/message_passing/belief_kernel.hpp"
#include "codes/simd/shorts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// AVX-512 chooses by a mask for nothing, where the other sets are quicker with arithmetic.
inline constexpr bool kHasMasks = HWY_TARGET == HWY_AVX3;

HWY_INLINE Message with_sign_of(Message sign, Message size) {
  if (kHasMasks) return hn::IfThenElse(hn::Lt(sign, every(0)), hn::Neg(size), size);
  const Message negative = hn::ShiftRight<15>(sign);
  return hn::Sub(hn::Xor(size, negative), negative);
}

// Each rule reads `edges.in(j)` once for every j, and then calls `edges.out(j, in, out)`. `room` has 2 x degree slots.
// One that `kIsBrief` is worth compiling again for each low degree.

// Only the two least sizes matter: every edge gets the least, except its owner, which gets the second.
template <MessageRule::Kind kKind>
struct LeastSize {
  static constexpr bool kIsBrief = kKind == MessageRule::Kind::min_sum;
  Message most, offset, shrinking;

  HWY_INLINE explicit LeastSize(const MessageRule& rule)
      : most(every(rule.most_message)), offset(every(rule.offset)), shrinking(every(rule.shrinking)) {}

  HWY_INLINE Message reply(Size size) const {
    if (kKind == MessageRule::Kind::votes) return hn::IfThenZeroElse(hn::Eq(as_message(size), every(0)), most);
    const Message rest = as_message(hn::SaturatedSub(size, as_size(offset)));
    const Message scaled = hn::Sub(rest, hn::MulFixedPoint15(rest, shrinking));
    if (kKind == MessageRule::Kind::fixed_point) return hn::Min(scaled, most);
    return hn::IfThenElse(hn::Eq(as_message(size), most), most, scaled);
  }

  template <class Edges>
  HWY_INLINE void update(const Edges& edges, size_t degree, Slot* HWY_RESTRICT room) const {
    Size least = as_size(kKind == MessageRule::Kind::fixed_point ? every(INT16_MAX) : most);
    Size second = least;
    Message parity = every(0);
    for (size_t j = 0; j < degree; ++j) {
      const Message in = edges.in(j);
      room[j].set(in);
      parity = hn::Xor(parity, in);
      second = hn::Min(second, hn::Max(least, size_of(in)));
      least = hn::Min(least, size_of(in));
    }
    const Message usual = reply(least);
    const Message to_owner = reply(second);
    for (size_t j = 0; j < degree; ++j) {
      const Message in = room[j].get();
      const auto owns = hn::Eq(hn::Abs(in), as_message(least));
      const Message size =
          kHasMasks ? hn::IfThenElse(owns, to_owner, usual) : hn::Max(usual, hn::IfThenElseZero(owns, to_owner));
      edges.out(j, in, with_sign_of(hn::Xor(parity, in), size));
    }
  }
};

// Two sizes combine into min(a, b) - f(|a - b|) + f(a + b), where f(x) = ln(1 + e^-x). This needs no tanh, which would
// lose large LLRs. An edge gets the combination of all before it with all after it.
struct SumProduct {
  // Far enough above infinity that combining does not bring it back, and low enough to be added to itself.
  static constexpr int kBeyond = 16000;
  static constexpr bool kIsBrief = false;

  HWY_INLINE explicit SumProduct(const MessageRule&) {}

  static HWY_INLINE Message combine(Message a, Message b) {
    const Message loss = Correction::at(hn::Abs(hn::Sub(a, b))).less(Correction::at(hn::Add(a, b))).value();
    return as_message(hn::SaturatedSub(as_size(hn::Min(a, b)), as_size(loss)));
  }

  static HWY_INLINE Message size_or_beyond(Message in) {
    const Message size = as_message(hn::Min(size_of(in), as_size(every(MessageRule::kInfinite))));
    return hn::IfThenElse(hn::Eq(size, every(MessageRule::kInfinite)), every(kBeyond), size);
  }

  template <class Edges>
  HWY_INLINE void update(const Edges& edges, size_t degree, Slot* HWY_RESTRICT room) const {
    Slot* const before = room + degree;
    Message parity = every(0);
    Message so_far = every(kBeyond);
    for (size_t j = 0; j < degree; ++j) {
      const Message in = edges.in(j);
      room[j].set(in);
      before[j].set(so_far);
      parity = hn::Xor(parity, in);
      if (j + 1 < degree) so_far = j == 0 ? size_or_beyond(in) : combine(so_far, size_or_beyond(in));
    }
    for (size_t j = degree; j-- > 0;) {
      const Message in = room[j].get();
      const bool is_last = j + 1 == degree;
      const Message size = is_last ? before[j].get() : j == 0 ? so_far : combine(before[j].get(), so_far);
      edges.out(j, in, with_sign_of(hn::Xor(parity, in), hn::Min(size, every(MessageRule::kInfinite))));
      if (j > 0) so_far = is_last ? size_or_beyond(in) : combine(so_far, size_or_beyond(in));
    }
  }
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
