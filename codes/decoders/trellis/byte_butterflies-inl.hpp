// The recursions of fixed_passes-inl.hpp in bytes, for small encoders. See wide-inl.hpp for the guard.
#if defined(FECSIM_BYTE_BUTTERFLIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_BYTE_BUTTERFLIES_INL
#undef FECSIM_BYTE_BUTTERFLIES_INL
#else
#define FECSIM_BYTE_BUTTERFLIES_INL
#endif

#include "codes/decoders/trellis/fixed_passes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using ByteCosts = hn::Vec<SlotOf<uint8_t>::Tag>;

// The prices of the branches into the lower states, where the one parity's generator is known to the compiler.
template <uint32_t kFeedback, uint32_t kParity>
class FreshPrices {
 public:
  HWY_INLINE explicit FreshPrices(const CostWindow<uint8_t>& window) : window_(window) {}

  HWY_INLINE void move_to(size_t step) {
    const auto belief = window_.beliefs[step].get();
    const auto parity = window_.inputs[window_.places[2 * step + 1]].get();
    const auto less = [](ByteCosts price, auto value)
                          HWY_ATTR { return hn::Sub(price, hn::BitCast(SlotOf<uint8_t>::Tag(), value)); };
    by_bits_[3] = hn::Add(price_of(1, belief), price_of(1, parity));
    by_bits_[2] = less(by_bits_[3], belief);
    by_bits_[1] = less(by_bits_[3], parity);
    by_bits_[0] = less(by_bits_[2], parity);
  }
  HWY_INLINE ByteCosts of(size_t branch) const {
    return by_bits_[std::popcount(branch & kFeedback) % 2 + std::popcount(branch & kParity) % 2 * 2];
  }

 private:
  CostWindow<uint8_t> window_;
  ByteCosts by_bits_[4];
};

// The same for any generators.
class TabulatedPrices {
 public:
  HWY_INLINE explicit TabulatedPrices(const CostWindow<uint8_t>& window)
      : table_(window.prices),
        labels_(window.encoder->labels().size()),
        label_of_branch_(window.encoder->label_of_branch().data()) {}

  HWY_INLINE void move_to(size_t step) { of_step_ = table_ + step * labels_; }
  HWY_INLINE ByteCosts of(size_t branch) const { return of_step_[label_of_branch_[branch]].get(); }

 private:
  const SlotOf<uint8_t>* table_;
  size_t labels_;
  const uint32_t* label_of_branch_;
  const SlotOf<uint8_t>* of_step_ = nullptr;
};

// Recursions with every state in a register. States 2i and 2i + 1 lead to i and to i + half, by twin branches.
template <uint32_t kFeedback, class Prices>
class ByteButterflies {
 public:
  static void go_forward(const CostWindow<uint8_t>& window, const SlotOf<uint8_t>* start, SlotOf<uint8_t>* end,
                         bool keeps_all) {
    Prices prices(window);
    Bytes* out = window.forward;
    Costs costs;
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = start[state].get(); });
    for (size_t step = 0, steps = window.steps; step < steps; ++step) {
      prices.move_to(step);
      if (keeps_all) unrolled<kStates>([&](size_t state) HWY_ATTR { (out++)->set(costs[state]); });
      Costs next;
#pragma GCC unroll 8
      for (size_t i = 0; i < kHalf; ++i) {
        const Vector straight = prices.of(2 * i);
        const Vector crossing = prices.of(2 * i + 1);
        next[i] = hn::Min(hn::SaturatedAdd(costs[2 * i], straight), hn::SaturatedAdd(costs[2 * i + 1], crossing));
        next[i + kHalf] =
            hn::Min(hn::SaturatedAdd(costs[2 * i], crossing), hn::SaturatedAdd(costs[2 * i + 1], straight));
      }
      move_on(step + 1, next, costs);
    }
    unrolled<kStates>([&](size_t state) HWY_ATTR { end[state].set(costs[state]); });
  }

  static void go_back(const CostWindow<uint8_t>& given) {
    const CostWindow<uint8_t> window = given;
    Prices prices(window);
    Costs costs;
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = window.backward[state].get(); });
    for (size_t step = window.steps; step-- > 0;) {
      prices.move_to(step);
      Costs earlier;
      Vector of_bit[2];
#pragma GCC unroll 8
      for (size_t i = 0; i < kHalf; ++i) {
        const Vector twins[2] = {prices.of(2 * i), prices.of(2 * i + 1)};
#pragma GCC unroll 2
        for (size_t odd = 0; odd < 2; ++odd) {
          const size_t state = 2 * i + odd;
          const Vector low = hn::SaturatedAdd(costs[i], twins[odd]);
          const Vector high = hn::SaturatedAdd(costs[i + kHalf], twins[1 - odd]);
          const Vector so_far = window.forward[step * kStates + state].get();
          const auto offer = [&](size_t bit, Vector cost)
                                 HWY_ATTR { of_bit[bit] = state == 0 ? cost : hn::Min(of_bit[bit], cost); };
          earlier[state] = hn::Min(low, high);
          offer(std::popcount(state & kFeedback) % 2, hn::SaturatedAdd(so_far, low));
          offer(1 - std::popcount(state & kFeedback) % 2, hn::SaturatedAdd(so_far, high));
        }
      }
      window.by_bit[2 * step].set(of_bit[0]);
      window.by_bit[2 * step + 1].set(of_bit[1]);
      move_on(step, earlier, costs);
    }
    unrolled<kStates>([&](size_t state) HWY_ATTR { window.backward[state].set(costs[state]); });
  }

 private:
  static constexpr size_t kStates = std::bit_floor(kFeedback);
  static constexpr size_t kHalf = kStates / 2;
  using Bytes = SlotOf<uint8_t>;
  using Vector = ByteCosts;
  using Costs = Vector[kStates];

  static HWY_INLINE void move_on(size_t step, const Costs& next, Costs& costs) {
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = next[state]; });
    if (step % kStepsAdrift != 0) return;
    Vector least = hn::Min(costs[0], costs[kHalf]);
    unrolled<kHalf - 1>([&](size_t i)
                            HWY_ATTR { least = hn::Min(least, hn::Min(costs[i + 1], costs[i + 1 + kHalf])); });
    unrolled<kStates>([&](size_t state) HWY_ATTR { costs[state] = hn::Sub(costs[state], least); });
  }
};

template <uint32_t kFeedback, class Prices>
inline constexpr Recursions<uint8_t> kInRegisters{ByteButterflies<kFeedback, Prices>::go_forward,
                                                  ByteButterflies<kFeedback, Prices>::go_back,
                                                  std::is_same_v<Prices, TabulatedPrices>};

// Bytes are quickest on the usual encoders: the one of 4 states, and those of LTE and CCSDS.
template <class Cost>
Recursions<Cost> recursions_for(const ShiftRegister& encoder) {
  if constexpr (sizeof(Cost) == 1 && HWY_TARGET != HWY_SCALAR) {
    const auto is = [&](uint32_t feedback, uint32_t parity) {
      return std::ranges::equal(encoder.generators(), std::array{feedback, parity});
    };
    if (is(07, 05)) return kInRegisters<07, FreshPrices<07, 05>>;
    if (is(013, 015)) return kInRegisters<013, FreshPrices<013, 015>>;
    if (is(023, 033)) return kInRegisters<023, FreshPrices<023, 033>>;
    if (encoder.feedback() == 023 && has_twin_branches(encoder)) return kInRegisters<023, TabulatedPrices>;
  }
  return {};
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
