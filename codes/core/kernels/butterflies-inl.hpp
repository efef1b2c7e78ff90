// Max-log passes with every state in a register, for the small systematic codes of rate 1/2 that turbo codes are made
// of. See wide-inl.hpp for the guard.
#if defined(FECSIM_BUTTERFLIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_BUTTERFLIES_INL
#undef FECSIM_BUTTERFLIES_INL
#else
#define FECSIM_BUTTERFLIES_INL
#endif

#include "codes/core/kernels/trellis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// An array stays in registers only if every loop over it is unrolled early.
template <size_t kCount, class Visit>
HWY_INLINE void unrolled(const Visit& visit) {
  if constexpr (kCount > 1) unrolled<kCount - 1>(visit);
  visit(kCount - 1);
}

// States 2i and 2i + 1 lead to i and to i + half. Both generators have the first and the last tap, so the two straight
// branches have one label, and the two that cross have its complement.
template <uint32_t kFeedback>
class Butterflies {
 public:
  // The forward costs are kept in `room` only where a window starts, and are worked out again on the way back. That is
  // cheaper than fetching them from beyond the first cache.
  static HWY_NOINLINE void weigh(const Walk& walk, const Slot* inputs, const Slot* priors, Slot* room, Slot* llrs) {
    Butterflies window(walk, inputs, priors);
    const size_t windows = (walk.steps() + kWindow - 1) / kWindow;
    Slot after[kStates];
    for (size_t state = 0; state < kStates; ++state) {
      room[state].set(every(state == 0 ? 0 : kImpossible));
      after[state].set(walk.termination == Termination::zero ? room[state].get() : every(0));
    }
    for (size_t i = 0; i + 1 < windows; ++i) {
      window.move_to(i * kWindow);
      window.template go_forward<false>(room + i * kStates, room + (i + 1) * kStates);
    }
    for (size_t i = windows; i-- > 0;) {
      window.move_to(i * kWindow);
      window.template go_forward<true>(room + i * kStates, window.forward_);
      window.go_back(after, llrs);
    }
  }

 private:
  static constexpr size_t kStates = std::bit_floor(kFeedback);
  static constexpr size_t kHalf = kStates / 2;
  static constexpr size_t kWindow = 32;
  using Costs = Message[kStates];

  static constexpr size_t straight_message(size_t butterfly) { return std::popcount(2 * butterfly & kFeedback) % 2; }

  HWY_INLINE Butterflies(const Walk& walk, const Slot* inputs, const Slot* priors)
      : walk_(walk), inputs_(inputs), priors_(priors) {
    for (size_t i = 0; i < kHalf; ++i) by_message_[i] = prices_ + 2 * (std::popcount(walk.encoder.bits_of(2 * i)) % 2);
  }

  // A label costs the sizes of the values that it contradicts.
  HWY_NOINLINE void move_to(size_t first) {
    first_ = first;
    steps_ = std::min(kWindow, walk_.steps() - first);
    const size_t* const places = walk_.places.data();
    const size_t* const reading = walk_.reading.data();
    const Slot* const inputs = inputs_;
    const Slot* const priors = priors_;
    Slot* prices = prices_;
    for (size_t step = first, end = first + steps_, k = walk_.k(); step < end; ++step, prices += 4) {
      Message message = inputs[places[2 * step]].get();
      if (step < k) message = hn::Add(message, priors[reading[step]].get());
      const Message parity = inputs[places[2 * step + 1]].get();
      const Message of_ones = hn::Add(hn::Max(message, every(0)), hn::Max(parity, every(0)));
      const Message of_parity = hn::Sub(of_ones, message);
      prices[0].set(hn::Sub(of_parity, parity));
      prices[1].set(of_ones);
      prices[2].set(of_parity);
      prices[3].set(hn::Sub(of_ones, parity));
    }
  }

  // Writes the costs before every step, or else those after the last.
  template <bool kEveryStep>
  HWY_NOINLINE void go_forward(const Slot* start, Slot* out) const {
    const auto by_message = by_message_;
    Costs costs;
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = start[state].get(); });
    for (size_t step = 0, steps = steps_; step < steps; ++step) {
      keep_in_range(step, costs);
      if (kEveryStep) unrolled<kStates>([&](size_t state) HWY_ATTR { (out++)->set(costs[state]); });
      Costs next;
#pragma GCC unroll 8
      for (size_t i = 0; i < kHalf; ++i) {
        const Message straight = by_message[i][4 * step + straight_message(i)].get();
        const Message crossing = by_message[i][4 * step + 1 - straight_message(i)].get();
        next[i] = hn::Min(hn::SaturatedAdd(costs[2 * i], straight), hn::SaturatedAdd(costs[2 * i + 1], crossing));
        next[i + kHalf] =
            hn::Min(hn::SaturatedAdd(costs[2 * i], crossing), hn::SaturatedAdd(costs[2 * i + 1], straight));
      }
      unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = next[state]; });
    }
    if (!kEveryStep) unrolled<kStates>([&](size_t state) HWY_ATTR { out[state].set(costs[state]); });
  }

  // Moves the backward costs `after` to the window's start.
  HWY_NOINLINE void go_back(Slot* after, Slot* llrs) const {
    const auto by_message = by_message_;
    const size_t* const reading = walk_.reading.data();
    const size_t first = first_;
    const size_t k = walk_.k();
    Costs costs;
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = after[state].get(); });
    for (size_t step = steps_; step-- > 0;) {
      keep_in_range(step, costs);
      Costs earlier;
      Message of_bit[2] = {every(kImpossible), every(kImpossible)};
#pragma GCC unroll 8
      for (size_t i = 0; i < kHalf; ++i) {
        const Slot* const prices = &by_message[i][4 * step];
#pragma GCC unroll 2
        for (size_t odd = 0; odd < 2; ++odd) {
          const size_t bit = straight_message(i) ^ odd;
          const Message low = hn::SaturatedAdd(costs[i], prices[bit].get());
          const Message high = hn::SaturatedAdd(costs[i + kHalf], prices[1 - bit].get());
          const Message before = forward_[step * kStates + 2 * i + odd].get();
          earlier[2 * i + odd] = hn::Min(low, high);
          of_bit[bit] = hn::Min(of_bit[bit], hn::SaturatedAdd(before, low));
          of_bit[1 - bit] = hn::Min(of_bit[1 - bit], hn::SaturatedAdd(before, high));
        }
      }
      Slot unused;
      (first + step < k ? llrs[reading[first + step]] : unused).set(hn::SaturatedSub(of_bit[1], of_bit[0]));
      unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = earlier[state]; });
    }
    unrolled<kStates>([&](size_t state) HWY_ATTR { after[state].set(costs[state]); });
  }

  // In a step the best path pays no more than the parity's LLR. Only four certain ones in a row, all of them wrong,
  // would saturate it.
  static HWY_INLINE void keep_in_range(size_t step, Costs& costs) {
    if (step % 4 != 0) return;
    Message best = costs[0];
    unrolled<kStates>([&](size_t state) HWY_ATTR { best = hn::Min(best, costs[state]); });
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = hn::Sub(costs[state], best); });
  }

  Slot prices_[4 * kWindow];  // of a message bit 0 and 1 where the parity is the same, and then where it differs
  Slot forward_[kStates * kWindow];
  std::array<const Slot*, kHalf> by_message_;  // each butterfly's pair among the first prices
  const Walk& walk_;
  const Slot* inputs_;
  const Slot* priors_;
  size_t first_ = 0;
  size_t steps_ = 0;
};

using QuickPasses = void (*)(const Walk&, const Slot* inputs, const Slot* priors, Slot* room, Slot* llrs);

// Null if the walk is of another kind.
inline QuickPasses quick_passes_for(const Walk& walk) {
  const ShiftRegister& encoder = walk.encoder;
  if (encoder.outputs() != 2 || encoder.message_stream() != 0 || walk.termination == Termination::tail_biting ||
      encoder.bits_of(1) != 3 || encoder.bits_of(encoder.states()) != 3) {
    return nullptr;
  }
  // Every primitive feedback of up to 16 states.
  switch (encoder.feedback()) {
    case 07:
      return Butterflies<07>::weigh;
    case 013:
      return Butterflies<013>::weigh;
    case 015:
      return Butterflies<015>::weigh;
    case 023:
      return Butterflies<023>::weigh;
    case 031:
      return Butterflies<031>::weigh;
    default:
      return nullptr;
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
