// Max-log passes with every state in a register, for the small systematic codes of rate 1/2 that turbo codes are made
// of. See wide-inl.hpp for the guard.
#if defined(FECSIM_BUTTERFLIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_BUTTERFLIES_INL
#undef FECSIM_BUTTERFLIES_INL
#else
#define FECSIM_BUTTERFLIES_INL
#endif

#include "codes/decoders/trellis/trellis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Processors have twice as many units for additions that do not saturate.
template <bool kMaySaturate>
HWY_INLINE Size add_price(Size cost, Size price) {
  return kMaySaturate ? hn::SaturatedAdd(cost, price) : hn::Add(cost, price);
}

HWY_INLINE Size size_in(const Slot& slot) { return as_size(slot.get()); }

// States 2i and 2i + 1 lead to i and to i + half. Both generators have the first and the last tap, so the two straight
// branches have one label, and the two that cross have its complement. Costs are unsigned.
template <uint32_t kFeedback>
class Butterflies {
 public:
  // The forward costs are kept in `room` only where a window starts, and are worked out again on the way back. That is
  // cheaper than fetching them from beyond the first cache.
  static HWY_NOINLINE void weigh(const Walk& walk, const Slot* inputs, int largest_input, const Slot* priors,
                                 Slot* room, Slot* llrs) {
    Butterflies window(walk, inputs, priors);
    const size_t windows = (walk.steps() + kWindow - 1) / kWindow;
    const bool is_bounded = largest_cost(largest_input) <= UINT16_MAX;
    Slot after[kStates];
    for (size_t state = 0; state < kStates; ++state) {
      room[state].set(every(state == 0 ? 0 : UINT16_MAX));
      after[state].set(walk.termination == Termination::zero ? room[state].get() : every(0));
    }
    // Near the ends some states are impossible, and their costs are not bounded.
    for (size_t i = 0; i + 1 < windows; ++i) {
      Slot* const start = room + i * kStates;
      window.move_to(i * kWindow);
      if (is_bounded && i > 0) {
        window.template go_forward<false, false>(start, start + kStates);
      } else {
        window.template go_forward<true, false>(start, start + kStates);
      }
    }
    for (size_t i = windows; i-- > 0;) {
      window.move_to(i * kWindow);
      if (is_bounded && i > 0 && i + 2 < windows) {
        window.template go_back<false>(room + i * kStates, after, llrs);
      } else {
        window.template go_back<true>(room + i * kStates, after, llrs);
      }
    }
  }

 private:
  static constexpr size_t kStates = std::bit_floor(kFeedback);
  static constexpr size_t kHalf = kStates / 2;
  static constexpr size_t kWindow = 32;
  static constexpr int kStepsAdrift = 4;
  using Costs = Size[kStates];

  // A branch costs at most a prior and two inputs. The best path can reach any state in `memory` branches, and on its
  // own way pays no more than a parity's LLR for each.
  static constexpr int largest_cost(int input) {
    constexpr int kMemory = std::countr_zero(kStates);
    return (kMemory + 1) * (Rounding::kCertain + 2 * input) + kStepsAdrift * input;
  }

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
  template <bool kMaySaturate, bool kEveryStep>
  HWY_NOINLINE void go_forward(const Slot* start, Slot* out) const {
    constexpr auto kAdd = add_price<kMaySaturate>;
    const auto by_message = by_message_;
    Costs costs;
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = size_in(start[state]); });
    for (size_t step = 0, steps = steps_; step < steps; ++step) {
      keep_in_range(step, costs);
      if (kEveryStep) unrolled<kStates>([&](size_t state) HWY_ATTR { (out++)->set(as_message(costs[state])); });
      Costs next;
#pragma GCC unroll 8
      for (size_t i = 0; i < kHalf; ++i) {
        const Size straight = size_in(by_message[i][4 * step + straight_message(i)]);
        const Size crossing = size_in(by_message[i][4 * step + 1 - straight_message(i)]);
        next[i] = hn::Min(kAdd(costs[2 * i], straight), kAdd(costs[2 * i + 1], crossing));
        next[i + kHalf] = hn::Min(kAdd(costs[2 * i], crossing), kAdd(costs[2 * i + 1], straight));
      }
      unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = next[state]; });
    }
    if (!kEveryStep) unrolled<kStates>([&](size_t state) HWY_ATTR { out[state].set(as_message(costs[state])); });
  }

  // Moves the backward costs `after` to the window's start, where the forward ones are `start`.
  template <bool kMaySaturate>
  HWY_NOINLINE void go_back(const Slot* start, Slot* after, Slot* llrs) {
    go_forward<kMaySaturate, true>(start, forward_);
    const auto by_message = by_message_;
    const size_t* const reading = walk_.reading.data();
    const size_t first = first_;
    const size_t k = walk_.k();
    Costs costs;
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = size_in(after[state]); });
    for (size_t step = steps_; step-- > 0;) {
      keep_in_range(step, costs);
      Costs earlier;
      Size of_bit[2] = {as_size(every(UINT16_MAX)), as_size(every(UINT16_MAX))};
#pragma GCC unroll 8
      for (size_t i = 0; i < kHalf; ++i) {
        const Slot* const prices = &by_message[i][4 * step];
#pragma GCC unroll 2
        for (size_t odd = 0; odd < 2; ++odd) {
          const size_t bit = straight_message(i) ^ odd;
          const Size low = add_price<kMaySaturate>(costs[i], size_in(prices[bit]));
          const Size high = add_price<kMaySaturate>(costs[i + kHalf], size_in(prices[1 - bit]));
          const Size before = size_in(forward_[step * kStates + 2 * i + odd]);
          earlier[2 * i + odd] = hn::Min(low, high);
          of_bit[bit] = hn::Min(of_bit[bit], hn::SaturatedAdd(before, low));
          of_bit[1 - bit] = hn::Min(of_bit[1 - bit], hn::SaturatedAdd(before, high));
        }
      }
      Slot unused;
      (first + step < k ? llrs[reading[first + step]] : unused).set(difference(of_bit[1], of_bit[0]));
      unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = earlier[state]; });
    }
    unrolled<kStates>([&](size_t state) HWY_ATTR { after[state].set(as_message(costs[state])); });
  }

  static HWY_INLINE Message difference(Size a, Size b) {
    const Message sign = every(INT16_MIN);
    return hn::SaturatedSub(hn::Xor(as_message(a), sign), hn::Xor(as_message(b), sign));
  }

  static HWY_INLINE void keep_in_range(size_t step, Costs& costs) {
    if (step % kStepsAdrift != 0) return;
    Size best = costs[0];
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

using QuickPasses = void (*)(const Walk&, const Slot* inputs, int largest_input, const Slot* priors, Slot* room,
                             Slot* llrs);

// Null if the walk is of another kind.
inline QuickPasses quick_passes_for(const Walk& walk) {
  const ShiftRegister& encoder = walk.encoder;
  if (encoder.outputs() != 2 || encoder.message_stream() != 0 || walk.termination == Termination::tail_biting ||
      !has_twin_branches(encoder)) {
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
