// What the algorithms on a shift register's trellis share. A cost is minus the logarithm of a likelihood. See
// wide-inl.hpp for the guard.
#if defined(FECSIM_TRELLIS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_TRELLIS_INL
#undef FECSIM_TRELLIS_INL
#else
#define FECSIM_TRELLIS_INL
#endif

#include "codes/simd/queue-inl.hpp"
#include "codes/trellis/shift_register.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

inline constexpr int16_t kImpossible = INT16_MAX;

// An array stays in registers only if every loop over it is unrolled early.
template <size_t kCount, class Visit>
HWY_INLINE void unrolled(const Visit& visit) {
  if constexpr (kCount > 1) unrolled<kCount - 1>(visit);
  visit(kCount - 1);
}

// Whether every generator has the first and the last tap. Then the two straight branches of a butterfly have one label,
// and the two that cross have its complement.
inline bool has_twin_branches(const ShiftRegister& encoder) {
  const size_t ends = encoder.states() | 1;
  return std::ranges::all_of(encoder.generators(), [&](uint32_t taps) { return (taps & ends) == ends; });
}

// The cost of every label: `of_zeros`, plus the values of its ones.
HWY_INLINE void price_labels(std::span<const ShiftRegister::Label> labels, Message of_zeros, const Slot* values,
                             Slot* costs) {
  costs[0].set(of_zeros);
  for (size_t i = 1; i < labels.size(); ++i)
    costs[i].set(hn::SaturatedAdd(costs[labels[i].parent].get(), values[labels[i].stream].get()));
}

// What has been taken off the costs of a pass, to keep them in range.
struct Spent {
  int64_t words[kWords] = {};

  HWY_INLINE void add(Message cost) {
    Slot slot;
    slot.set(cost);
    for (size_t place = 0; place < kWords; ++place) words[place] += slot.words[place];
  }
};

// The costs at one place, with every state impossible but one.
inline void start_in(size_t state, size_t place, std::span<Slot> costs) {
  for (Slot& cost : costs) cost.words[place] = kImpossible;
  costs[state].words[place] = 0;
}

// A tail-biting path ends where it starts. Whatever costs a pass starts from, what it adds to a state is at most the
// cost of the paths from that state back to itself. Passes from ever smaller sets of states tighten these bounds.
class Starts {
 public:
  static constexpr uint32_t kOpenPasses = 2;

  Starts(size_t states, Scratch& scratch) : states_(states), starts_(scratch.array<Start>(kWords * states)) {}

  void reset(size_t place) const { std::ranges::fill(of(place), Start{INT64_MIN, 0}); }
  void learn(size_t place, const Slot* first, const Slot* last, int64_t spent) const {
    for (Start& start : of(place)) {
      const int16_t before = (first++)->words[place];
      const int16_t after = (last++)->words[place];
      if (before != kImpossible) start.bound = std::max(start.bound, spent + after - before);
    }
  }

  size_t best(size_t place) const { return std::ranges::min_element(of(place), {}, &Start::bound) - of(place).begin(); }
  int64_t bound(size_t place, size_t state) const { return of(place)[state].bound; }
  void retire(size_t place, size_t state) const { of(place)[state].bound = INT64_MAX; }

  // Starts a pass from `state` and from an eighth of its last companions, of those whose bounds are below `enough`.
  // Returns whether it is alone.
  bool narrow(size_t place, size_t state, int64_t enough, std::span<Slot> costs) const {
    const std::span<Start> starts = of(place);
    const size_t shared = 8 * starts[state].shared + 7;
    size_t count = 0;
    start_in(state, place, costs);
    for (size_t other = state & shared; other < states_; other += shared + 1) {
      if (starts[other].bound >= enough) continue;
      starts[other].shared = shared;
      costs[other].words[place] = 0;
      ++count;
    }
    return count == 1;
  }

 private:
  struct Start {
    int64_t bound;
    size_t shared;  // the low bits that the states of its last pass had in common
  };

  std::span<Start> of(size_t place) const { return starts_.subspan(place * states_, states_); }

  size_t states_;
  std::span<Start> starts_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
