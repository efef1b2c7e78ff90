#include "codes/core/kernels/viterbi.hpp"

#include <limits>

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/core/kernels/viterbi.cpp"
#include <hwy/foreach_target.h>

#include "codes/core/kernels/trellis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Each word's largest finite value becomes `most`.
Rounding full_range(SoftValues values, int16_t most) {
  const hn::RebindToFloat<Pieces> floats;
  const auto finite = hn::Set(floats, std::numeric_limits<float>::max());
  Rounding rounding(1e-30F, most);
  float* const largest = rounding.steps.slots.data();
  for (const PerLane<float>& bit : values) {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
      const auto size = hn::Abs(hn::Load(floats, &bit.slots[slot]));
      hn::Store(hn::Max(hn::Load(floats, largest + slot), hn::IfThenElseZero(hn::Le(size, finite), size)), floats,
                largest + slot);
    }
  }
  for (float& steps : rounding.steps.slots) steps = static_cast<float>(most) / steps;
  return rounding;
}

class Survivors {
 public:
  Survivors(const Walk& walk, size_t n, Scratch& scratch)
      : walk_(walk),
        states_(walk.encoder.states()),
        run_(std::min<size_t>(states_, 16)),
        inputs_(zero_slots(n + 1, scratch)),
        values_(zero_slots(walk.encoder.streams(), scratch)),
        costs_(zero_slots(walk.encoder.labels().size(), scratch)),
        first_(zero_slots(states_, scratch)),
        last_(zero_slots(states_, scratch)),
        next_(zero_slots(states_, scratch)),
        choices_(scratch.array<Slot>(walk.steps() * states_ / run_)),
        starts_(bites() ? states_ : 0, scratch),
        decisions_(walk.k(), scratch) {}

  void run(Queue& queue, const Row& lanes, Rows messages, PerLane<uint32_t>& passes) {
    for (uint32_t busy = 0;;) {
      const uint32_t fresh = queue.fill(kAllPlaces & ~busy, inputs_.first(inputs_.size() - 1));
      if ((busy |= fresh) == 0) return decisions_.write(lanes, messages);
      for_each_place(fresh, [&](size_t place) { begin(place); });
      const Spent spent = go_forward();
      if (walk_.termination != Termination::zero)
        for_each_place(busy, [&](size_t place) { searches_[place].state = cheapest_end(place); });
      // The survivors merge, so one that does not bite its tail mostly starts in a state whose survivor does.
      if (bites()) {
        const std::array<uint32_t, kWords> starts = trace_back();
        for (size_t place = 0; place < kWords; ++place) searches_[place].state = starts[place];
      }
      const std::array<uint32_t, kWords> starts = trace_back();
      for_each_place(busy, [&](size_t place) {
        const size_t lane = queue.lane_at(place);
        if (!bites()) decisions_.keep(place, lane);
        if (!bites() || settle(place, lane, starts[place], spent.words[place], ++passes[lane])) busy ^= 1U << place;
      });
    }
  }

 private:
  struct Search {
    uint32_t state = 0;  // in which the path ends
    int64_t least = INT64_MAX;
  };

  bool bites() const { return walk_.termination == Termination::tail_biting; }

  void begin(size_t place) {
    searches_[place] = {};
    if (!bites()) return start_in(0, place, first_);
    for (Slot& cost : first_) cost.words[place] = 0;
    starts_.reset(place);
  }

  uint32_t cheapest_end(size_t place) const {
    const auto cost_of = [&](size_t state) {
      return bites() && first_[state].words[place] == kImpossible ? INT32_MAX : last_[state].words[place];
    };
    uint32_t cheapest = 0;
    for (uint32_t state = 1; state < states_; ++state) cheapest = cost_of(state) < cost_of(cheapest) ? state : cheapest;
    return cheapest;
  }

  // Takes in a pass over a tail-biting word, and says whether that is done. If not, it sets up the next.
  bool settle(size_t place, size_t lane, uint32_t start, int64_t spent, uint32_t passes) {
    Search& search = searches_[place];
    const int64_t cost = spent + last_[start].words[place] - first_[start].words[place];
    if (start == search.state && cost < search.least) {
      search.least = cost;
      decisions_.keep(place, lane);
    }
    starts_.learn(place, first_.data(), last_.data(), spent);
    const size_t best = starts_.best(place);
    if (starts_.bound(place, best) >= search.least) return true;
    if (passes < Starts::kOpenPasses) {
      for (size_t state = 0; state < states_; ++state)
        first_[state].words[place] = static_cast<int16_t>(last_[state].words[place] - last_[0].words[place]);
    } else {
      starts_.narrow(place, best, search.least, first_);
    }
    return false;
  }

  // Costs are kept relative to one state. Until all are reached, that must be a possible one.
  HWY_NOINLINE Spent go_forward() {
    const size_t outputs = walk_.encoder.outputs();
    const size_t memory = walk_.encoder.memory();
    const size_t* places = walk_.places.data();
    Spent spent;
    std::ranges::copy(first_, last_.begin());
    for (size_t step = 0, steps = walk_.steps(); step < steps; ++step, places += outputs) {
      if (step % 256 == 0) check_for_stop();
      for (size_t j = 0; j < outputs; ++j) values_[j] = inputs_[places[j]];
      const Message base = step < memory ? every(0) : last_[0].get();
      if (bites()) spent.add(base);
      price_labels(walk_.encoder.labels(), hn::Neg(base), values_.data(), costs_.data());
      add_compare_select(last_.data(), next_.data(), &choices_[step * (states_ / run_)]);
      std::swap(last_, next_);
    }
    return spent;
  }

  // States 2i and 2i + 1 both lead to i and to i + half. The choices go in that order, from a slot's highest bit down.
  HWY_INLINE void add_compare_select(const Slot* HWY_RESTRICT before, Slot* HWY_RESTRICT after,
                                     Slot* HWY_RESTRICT choices) const {
    const size_t states = states_;
    const size_t run = run_;
    const Slot* const costs = costs_.data();
    const uint32_t* const labels = walk_.encoder.label_of_branch().data();
    for (size_t first = 0; first < states; first += run) {
      Message chosen = every(0);
      for (size_t even = first; even < first + run; even += 2) {
        const Message from_even = before[even].get();
        const Message from_odd = before[even + 1].get();
        const auto enter = [&](size_t branch) HWY_ATTR {
          const Message a = hn::SaturatedAdd(from_even, costs[labels[branch]].get());
          const Message b = hn::SaturatedAdd(from_odd, costs[labels[branch + 1]].get());
          chosen = hn::Sub(hn::Add(chosen, chosen), hn::VecFromMask(Shorts(), hn::Lt(b, a)));
          after[branch / 2].set(hn::Min(a, b));
        };
        enter(even);
        enter(even + states);
      }
      (choices++)->set(chosen);
    }
  }

  // Notes the message of each place's survivor, and returns the states in which they start.
  HWY_NOINLINE std::array<uint32_t, kWords> trace_back() const {
    const auto mask = static_cast<uint32_t>(states_ - 1);
    const auto last_bit = static_cast<uint32_t>(run_ - 1);
    const size_t memory = walk_.encoder.memory();
    const uint32_t feedback = walk_.encoder.feedback();
    std::array<uint32_t, kWords> states{};
    for (size_t place = 0; place < kWords; ++place) states[place] = searches_[place].state;
    for (size_t step = walk_.steps(); step-- > 0;) {
      const Slot* const choices = &choices_[step * (states_ / run_)];
      uint32_t ones = 0;
      for (size_t place = kWords; place-- > 0;) {
        const uint32_t even = 2 * states[place];
        const uint32_t index = (even & mask) | even >> memory;
        const uint32_t branch = even | (choices[index / 16].words[place] >> (~index & last_bit) & 1);
        ones = 2 * ones + (hwy::PopCount(branch & feedback) & 1);
        states[place] = branch & mask;
      }
      if (step < walk_.k()) decisions_.signs[step] = ones;
    }
    return states;
  }

  const Walk& walk_;
  size_t states_;
  size_t run_;              // the states whose choices share a slot
  std::span<Slot> inputs_;  // and then a 0, for the bits that are not sent
  std::span<Slot> values_;
  std::span<Slot> costs_;
  std::span<Slot> first_, last_, next_;  // by state
  std::span<Slot> choices_;
  Starts starts_;
  Decisions decisions_;
  std::array<Search, kWords> searches_;
};

// Any state is `memory` steps from any other. Costs differ by no more than such steps make, and an impossible state
// must stay beyond twice that.
void nearest_messages_kernel(const Walk& walk, SoftValues values, const Row& lanes, Rows messages,
                             PerLane<uint32_t>& passes) {
  Scratch scratch;
  const size_t bits_in_reach = (walk.encoder.memory() + 1) * walk.encoder.outputs();
  const Rounding rounding = full_range(values, static_cast<int16_t>(kImpossible / (2 * bits_in_reach)));
  Queue queue(rounding, values, lanes, scratch);
  Survivors(walk, values.size(), scratch).run(queue, lanes, messages, passes);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(nearest_messages_kernel);

void find_nearest_messages(const Walk& walk, SoftValues values, const Row& lanes, Rows messages,
                           PerLane<uint32_t>& passes) {
  HWY_DYNAMIC_DISPATCH(nearest_messages_kernel)(walk, values, lanes, messages, passes);
}

}  // namespace fecsim
#endif
