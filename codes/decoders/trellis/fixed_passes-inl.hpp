// The recursions of the fixed-point turbo decoder, over a window of steps. Costs are unsigned and saturate, so the
// order of their sums does not matter. See wide-inl.hpp for the guard.
#if defined(FECSIM_FIXED_PASSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_FIXED_PASSES_INL
#undef FECSIM_FIXED_PASSES_INL
#else
#define FECSIM_FIXED_PASSES_INL
#endif

#include "codes/decoders/trellis/trellis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Costs lose their least at each multiple of this many steps.
inline constexpr size_t kStepsAdrift = 4;

// Some steps of a walk, from such a multiple on.
template <class Cost>
struct CostWindow {
  using Values = SlotOf<std::make_signed_t<Cost>>;

  const ShiftRegister* encoder;
  const Values* inputs;
  SlotOf<Cost>* prices;    // by step, and then by label
  SlotOf<Cost>* backward;  // by state, at the window's end and then at its start; with room for as many again
  SlotOf<Cost>* by_bit;    // for each step, the costs of the best paths with a message bit of 0 and of 1
  size_t steps = 0;
  SlotOf<Cost>* forward = nullptr;  // by step, and then by state; with room for one more step
  const Values* beliefs = nullptr;  // of each step's message bit
  const size_t* places = nullptr;   // of each step's outputs among the inputs
};

// A bit that contradicts a value pays its size.
template <class Vector>
HWY_INLINE auto price_of(size_t bit, Vector value) {
  const hn::DFromV<Vector> tag;
  const Vector of_one = hn::Max(value, hn::Zero(tag));
  return hn::BitCast(hn::RebindToUnsigned<decltype(tag)>(), bit == 1 ? of_one : hn::Sub(of_one, value));
}

template <class Cost>
HWY_NOINLINE void tabulate_prices(CostWindow<Cost> window) {
  const size_t outputs = window.encoder->outputs();
  const std::span labels = window.encoder->labels();
  for (size_t step = 0; step < window.steps; ++step, window.prices += labels.size()) {
    for (size_t j = 0; j < outputs; ++j) {
      const auto value = (j == 0 ? window.beliefs[step] : window.inputs[window.places[step * outputs + j]]).get();
      SlotOf<Cost> by_bit[2];
      for (size_t bit = 0; bit < 2; ++bit) by_bit[bit].set(price_of(bit, value));
      for (size_t i = 0; i < labels.size(); ++i) {
        const auto price = by_bit[labels[i].bits >> j & 1].get();
        window.prices[i].set(j == 0 ? price : hn::SaturatedAdd(window.prices[i].get(), price));
      }
    }
  }
}

template <class Cost>
void take_off_least(SlotOf<Cost>* costs, size_t states) {
  auto least = costs[0].get();
  for (size_t state = 1; state < states; ++state) least = hn::Min(least, costs[state].get());
  for (size_t state = 0; state < states; ++state) costs[state].set(hn::Sub(costs[state].get(), least));
}

template <class Cost>
void forward_on_any_trellis(const CostWindow<Cost>& given, const SlotOf<Cost>* start, SlotOf<Cost>* end,
                            bool /*keeps_all*/) {
  const CostWindow<Cost> window = given;
  const size_t states = window.encoder->states();
  const size_t labels = window.encoder->labels().size();
  const uint32_t* const label_of_branch = window.encoder->label_of_branch().data();
  std::copy_n(start, states, window.forward);
  for (size_t step = 0; step < window.steps; ++step) {
    const SlotOf<Cost>* const prices = window.prices + step * labels;
    SlotOf<Cost>* const before = window.forward + step * states;
    const auto through = [&](size_t branch) HWY_ATTR {
      return hn::SaturatedAdd(before[branch & (states - 1)].get(), prices[label_of_branch[branch]].get());
    };
    for (size_t state = 0; state < states; ++state)
      before[states + state].set(hn::Min(through(2 * state), through(2 * state + 1)));
    if ((step + 1) % kStepsAdrift == 0) take_off_least(before + states, states);
  }
  std::copy_n(window.forward + window.steps * states, states, end);
}

template <class Cost>
void back_on_any_trellis(const CostWindow<Cost>& given) {
  const CostWindow<Cost> window = given;
  const size_t states = window.encoder->states();
  const size_t labels = window.encoder->labels().size();
  const uint32_t* const label_of_branch = window.encoder->label_of_branch().data();
  const uint32_t* const branch_of_zero = window.encoder->branch_of_zero().data();
  SlotOf<Cost>* after = window.backward;
  SlotOf<Cost>* before = after + states;
  for (size_t step = window.steps; step-- > 0; std::swap(before, after)) {
    const SlotOf<Cost>* const prices = window.prices + step * labels;
    const auto through = [&](size_t branch) HWY_ATTR {
      return hn::SaturatedAdd(after[branch / 2].get(), prices[label_of_branch[branch]].get());
    };
    auto of_zero = hn::Set(typename SlotOf<Cost>::Tag(), std::numeric_limits<Cost>::max());
    auto of_one = of_zero;
    for (size_t state = 0; state < states; ++state) {
      const auto by_zero = through(branch_of_zero[state]);
      const auto by_one = through(branch_of_zero[state] ^ states);
      const auto so_far = window.forward[step * states + state].get();
      of_zero = hn::Min(of_zero, hn::SaturatedAdd(so_far, by_zero));
      of_one = hn::Min(of_one, hn::SaturatedAdd(so_far, by_one));
      before[state].set(hn::Min(by_zero, by_one));
    }
    window.by_bit[2 * step].set(of_zero);
    window.by_bit[2 * step + 1].set(of_one);
    if (step % kStepsAdrift == 0) take_off_least(before, states);
  }
  if (after != window.backward) std::copy_n(after, states, window.backward);
}

template <class Cost>
struct Recursions {
  // Writes the costs after the last step to `end`, and if it `keeps_all`, those before each step to the window.
  void (*go_forward)(const CostWindow<Cost>&, const SlotOf<Cost>* start, SlotOf<Cost>* end,
                     bool keeps_all) = forward_on_any_trellis<Cost>;
  void (*go_back)(const CostWindow<Cost>&) = back_on_any_trellis<Cost>;
  bool reads_prices = true;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
