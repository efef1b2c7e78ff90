// What a check sends along each edge, from what came in on the others. See wide-inl.hpp for the guard.
#if defined(FECSIM_CHECK_RULES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_CHECK_RULES_INL
#undef FECSIM_CHECK_RULES_INL
#else
#define FECSIM_CHECK_RULES_INL
#endif

#include "codes/decoders/message_passing/belief_kernel.hpp"
#include "codes/decoders/message_passing/edges-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

HWY_INLINE Message with_sign_of(Message sign, Message size) {
  if (kHasMasks) return hn::IfThenElse(hn::Lt(sign, every(0)), hn::Neg(size), size);
#if HWY_TARGET == HWY_AVX2
  return {_mm256_sign_epi16(size.raw, hn::Or(sign, every(1)).raw)};
#else
  const Message negative = hn::ShiftRight<15>(sign);
  return hn::Sub(hn::Xor(size, negative), negative);
#endif
}

// Each rule reads `edges.in(j)` once for every j, and then calls `edges.out(j, in, out)`. The degree is at least 1, and
// `room` has `kRoomOfAnEdge` slots for each edge. A rule that `kIsBrief` is worth compiling again for each low degree.
// One with long chains of steps takes `kAtOnce` checks together, where they do not depend on each other.

// Only the two least sizes matter: every edge gets the least, except its owner, which gets the second.
template <MessageRule::Kind kKind>
struct LeastSize {
  static constexpr bool kIsBrief = kKind == MessageRule::Kind::min_sum;
  static constexpr size_t kRoomOfAnEdge = 1;
  static constexpr size_t kAtOnce = 1;
  Message most, offset, shrinking;

  HWY_INLINE explicit LeastSize(const MessageRule& rule)
      : most(every(rule.most_message)), offset(every(rule.offset)), shrinking(every(rule.shrinking)) {}

  HWY_INLINE Message reply(Size least) const {
    if (kKind == MessageRule::Kind::votes) return hn::IfThenZeroElse(hn::Eq(as_message(least), every(0)), most);
    const Size size = kKind == MessageRule::Kind::fixed_point ? hn::Min(least, as_size(every(INT16_MAX))) : least;
    const Message rest = as_message(hn::SaturatedSub(size, as_size(offset)));
    const Message scaled = hn::Sub(rest, hn::MulFixedPoint15(rest, shrinking));
    if (kKind == MessageRule::Kind::fixed_point) return hn::Min(scaled, most);
    return hn::IfThenElse(hn::RebindMask(Shorts(), hn::Lt(size, as_size(most))), scaled, most);
  }

  // The edges meet in pairs, which halves the chain of steps that wait for each other.
  template <class Edges>
  HWY_INLINE void update(const Edges& edges, size_t degree, Slot* HWY_RESTRICT room) const {
    Message parity = every(0);
    const auto read = [&](size_t j) HWY_ATTR {
      const Message in = edges.in(j);
      room[j].set(in);
      parity = hn::Xor(parity, in);
      return size_of(in);
    };
    const Size first = read(0);
    const Size rival = degree % 2 == 0 ? read(1) : as_size(every(-1));
    Size least = hn::Min(first, rival);
    Size second = hn::Max(first, rival);
    for (size_t j = 2 - degree % 2; j < degree; j += 2) {
      const Size a = read(j);
      const Size b = read(j + 1);
      second = hn::Min(hn::Min(second, hn::Max(a, b)), hn::Max(least, hn::Min(a, b)));
      least = hn::Min(least, hn::Min(a, b));
    }
    const Message usual = with_sign_of(parity, reply(least));
    const Message to_owner = with_sign_of(parity, reply(second));
    for (size_t j = 0; j < degree; ++j) {
      const Message in = room[j].get();
      const auto owns = hn::Eq(hn::Abs(in), as_message(least));
      edges.out(j, in, with_sign_of(in, hn::IfThenElse(owns, to_owner, usual)));
    }
  }
};

// Two sizes combine into min(a, b) - f(|a - b|) + f(a + b), where f(x) = ln(1 + e^-x). This needs no tanh, which would
// lose large LLRs. An edge gets the combination of all before it with all after it.
struct SumProduct {
  // Far enough above infinity that combining does not bring it back, and low enough to be added to itself.
  static constexpr int kBeyond = 16000;
  static constexpr bool kIsBrief = false;
  static constexpr size_t kRoomOfAnEdge = 4;
  static constexpr size_t kAtOnce = 4;

  HWY_INLINE explicit SumProduct(const MessageRule&) {}

  static HWY_INLINE Message combine(Message a, Message b) {
    const Message loss = Correction::at(hn::Abs(hn::Sub(a, b))).less(Correction::at(hn::Add(a, b))).value();
    return as_message(hn::SaturatedSub(as_size(hn::Min(a, b)), as_size(loss)));
  }

  static HWY_INLINE Message size_or_beyond(Message in) {
    const Message size = as_message(hn::Min(size_of(in), as_size(every(MessageRule::kInfinite))));
    return hn::IfThenElse(hn::Eq(size, every(MessageRule::kInfinite)), every(kBeyond), size);
  }

  // Each combination waits for the one before it. So the chains from both ends of all the checks go side by side.
  template <size_t kChecks = 1, class Edges>
  HWY_INLINE void update(const Edges& edges, size_t degree, Slot* HWY_RESTRICT room) const {
    const auto at = [&](size_t check, size_t j) -> Edge& { return reinterpret_cast<Edge*>(room)[j * kChecks + check]; };
    if (degree == 1) {
      for (size_t j = 0; j < kChecks; ++j) edges.out(j, edges.in(j), every(MessageRule::kInfinite));
      return;
    }
    const size_t last = degree - 1;
    Message parity[kChecks];
    for (Message& signs : parity) signs = every(0);
    for (size_t j = 0; j <= last; ++j) {
      for (size_t check = 0; check < kChecks; ++check) {
        const Message in = edges.in(check * degree + j);
        at(check, j).in.set(in);
        at(check, j).size.set(size_or_beyond(in));
        parity[check] = hn::Xor(parity[check], in);
      }
    }
    Message before[kChecks];
    Message after[kChecks];
    for (size_t check = 0; check < kChecks; ++check) {
      before[check] = at(check, 0).size.get();
      after[check] = at(check, last).size.get();
    }
    for (size_t j = 1; j < last; ++j) {
#pragma GCC unroll 4
      for (size_t check = 0; check < kChecks; ++check) {
        at(check, j).before.set(before[check]);
        at(check, last - j).after.set(after[check]);
        before[check] = combine(before[check], at(check, j).size.get());
        after[check] = combine(after[check], at(check, last - j).size.get());
      }
    }
#pragma GCC unroll 4
    for (size_t check = 0; check < kChecks; ++check) {
      const auto send = [&](size_t j, Message size) HWY_ATTR {
        const Message in = at(check, j).in.get();
        edges.out(check * degree + j, in,
                  with_sign_of(hn::Xor(parity[check], in), hn::Min(size, every(MessageRule::kInfinite))));
      };
      send(0, after[check]);
      for (size_t j = 1; j < last; ++j) send(j, combine(at(check, j).before.get(), at(check, j).after.get()));
      send(last, before[check]);
    }
  }

 private:
  struct Edge {
    Slot in, size, before, after;
  };
  static_assert(sizeof(Edge) == kRoomOfAnEdge * sizeof(Slot));
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
