// What the algorithms on a shift register's trellis share. A cost is minus the logarithm of a likelihood. See
// wide-inl.hpp for the guard.
#if defined(FECSIM_TRELLIS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_TRELLIS_INL
#undef FECSIM_TRELLIS_INL
#else
#define FECSIM_TRELLIS_INL
#endif

#include "codes/core/kernels/queue-inl.hpp"
#include "codes/core/shift_register.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

inline constexpr int16_t kImpossible = INT16_MAX;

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
// cost of the paths from that state back to itself. So a few passes tell which states are worth a pass of their own.
class Starts {
 public:
  static constexpr uint32_t kOpenPasses = 2;
  static constexpr uint32_t kMostPasses = kOpenPasses + 64;

  Starts(size_t states, Scratch& scratch) : states_(states), bounds_(scratch.array<int64_t>(kWords * states)) {}

  void reset(size_t place) const { std::ranges::fill(of(place), INT64_MIN); }
  void learn(size_t place, const Slot* first, const Slot* last, int64_t spent) const {
    for (int64_t& bound : of(place)) bound = std::max(bound, spent + (last++)->words[place] - (first++)->words[place]);
  }

  size_t best(size_t place) const { return std::ranges::min_element(of(place)) - of(place).begin(); }
  int64_t bound(size_t place, size_t state) const { return of(place)[state]; }
  void retire(size_t place, size_t state) const { of(place)[state] = INT64_MAX; }

 private:
  std::span<int64_t> of(size_t place) const { return bounds_.subspan(place * states_, states_); }

  size_t states_;
  std::span<int64_t> bounds_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
