#include "codes/decoders/trellis/viterbi_kernel.hpp"

#include <limits>

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/trellis/viterbi_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/trellis/trellis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

class Survivors {
 public:
  Survivors(const Walk& walk, size_t n, Scratch& scratch)
      : walk_(walk),
        states_(walk.encoder.states()),
        run_(std::min(states_, kLongestRun)),
        has_two_outputs_(walk.encoder.outputs() == 2),
        inputs_(zero_slots(n + 1, scratch)),
        values_(zero_slots(walk.encoder.streams(), scratch)),
        costs_(zero_slots(std::max<size_t>(walk.encoder.labels().size(), 4), scratch)),
        first_(zero_slots(states_, scratch)),
        last_(zero_slots(states_, scratch)),
        next_(zero_slots(states_, scratch)),
        choices_(scratch.array<Slot>(walk.steps() * states_ / run_)),
        message_(scratch.array<Slot>(walk.steps())),
        butterflies_(scratch.array<Butterfly>(states_ / 2)),
        starts_(bites() ? states_ : 0, scratch),
        decisions_(walk.k(), scratch) {
    const auto cost_of = [&](size_t branch) {
      return &costs_[has_two_outputs_ ? walk.encoder.bits_of(branch) % 4 : walk.encoder.label_of_branch()[branch]];
    };
    for (size_t even = 0; even < states_; even += 2)
      butterflies_[even / 2] = {cost_of(even), cost_of(even + 1), cost_of(states_ + even), cost_of(states_ + even + 1)};
  }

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
        const Slot starts = trace_back();
        for (size_t place = 0; place < kWords; ++place) searches_[place].state = starts.words[place];
      }
      const Slot starts = trace_back();
      decisions_.note_signs(message_.data());
      for_each_place(busy, [&](size_t place) {
        const size_t lane = queue.lane_at(place);
        if (!bites()) decisions_.keep(place, lane);
        if (!bites() || settle(place, lane, starts.words[place], spent.words[place], ++passes[lane]))
          busy ^= 1U << place;
      });
    }
  }

 private:
  static constexpr size_t kLongestRun = 16;

  struct Search {
    uint32_t state = 0;  // in which the path ends
    int64_t least = INT64_MAX;
  };

  // Where the costs of its branches are: from the even and the odd state, to the lower and then the upper one.
  using Butterfly = std::array<const Slot*, 4>;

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
      const Message base = step < memory ? every(0) : last_[0].get();
      if (bites()) spent.add(base);
      price(places, hn::Neg(base));
      if (run_ == kLongestRun) {
        add_compare_select(kLongestRun, last_.data(), next_.data(), &choices_[step * (states_ / kLongestRun)]);
      } else {
        add_compare_select(run_, last_.data(), next_.data(), &choices_[step]);
      }
      std::swap(last_, next_);
    }
    return spent;
  }

  // The whole step waits for these. With two outputs they need not pass through memory.
  HWY_INLINE void price(const size_t* places, Message of_zeros) const {
    Slot* const costs = costs_.data();
    if (!has_two_outputs_) {
      for (size_t j = 0; j < walk_.encoder.outputs(); ++j) values_[j] = inputs_[places[j]];
      return price_labels(walk_.encoder.labels(), of_zeros, values_.data(), costs);
    }
    const Message of_first = hn::SaturatedAdd(of_zeros, inputs_[places[0]].get());
    const Message second = inputs_[places[1]].get();
    costs[0].set(of_zeros);
    costs[1].set(of_first);
    costs[2].set(hn::SaturatedAdd(of_zeros, second));
    costs[3].set(hn::SaturatedAdd(of_first, second));
  }

  // States 2i and 2i + 1 both lead to i and to i + half. The choices go in that order, from a slot's highest bit down.
  HWY_INLINE void add_compare_select(size_t run, const Slot* HWY_RESTRICT before, Slot* HWY_RESTRICT lower,
                                     Slot* HWY_RESTRICT choices) const {
    const Butterfly* butterfly = butterflies_.data();
    const Slot* const end = before + states_;
    for (Slot* upper = lower + states_ / 2; before != end;) {
      Message chosen = every(0);
      for (size_t i = 0; i < run / 2; ++i, before += 2, ++butterfly) {
        const Message from_even = before[0].get();
        const Message from_odd = before[1].get();
        const auto enter = [&](size_t branch, Slot* state) HWY_ATTR {
          const Message a = hn::SaturatedAdd(from_even, (*butterfly)[branch]->get());
          const Message b = hn::SaturatedAdd(from_odd, (*butterfly)[branch + 1]->get());
          chosen = hn::Sub(hn::Add(chosen, chosen), hn::VecFromMask(Shorts(), hn::Lt(b, a)));
          state->set(hn::Min(a, b));
        };
        enter(0, lower++);
        enter(2, upper++);
      }
      (choices++)->set(chosen);
    }
  }

  // Puts the message of each place's survivor into signs, and returns the states in which they start.
  HWY_NOINLINE Slot trace_back() const {
    const auto memory = static_cast<int>(walk_.encoder.memory());
    const Message mask = every(static_cast<int>(states_ - 1));
    const Size feedback = as_size(every(static_cast<int>(walk_.encoder.feedback())));
    const size_t runs = states_ / run_;
    const Message unused_bits = every(static_cast<int>(kLongestRun - run_));
    Slot ends;
    for (size_t place = 0; place < kWords; ++place) ends.words[place] = static_cast<int16_t>(searches_[place].state);
    Message states = ends.get();
    for (size_t step = walk_.steps(); step-- > 0;) {
      const Message even = hn::Add(states, states);
      const Message index = hn::Or(hn::And(even, mask), hn::ShiftRightSame(even, memory));
      const Slot* const choices = &choices_[step * runs];
      Message chosen = every(0);
      for (size_t run = 0; run < runs; ++run) {
        const auto is_here = hn::Eq(hn::ShiftRight<4>(index), every(static_cast<int>(run)));
        chosen = hn::Or(chosen, hn::IfThenElseZero(is_here, choices[run].get()));
      }
      const Size on_top = hn::Shl(as_size(chosen), as_size(hn::Add(hn::And(index, every(15)), unused_bits)));
      const Size branch = hn::Or(as_size(even), hn::ShiftRight<15>(on_top));
      message_[step].set(as_message(hn::ShiftLeft<15>(hn::PopulationCount(hn::And(branch, feedback)))));
      states = hn::And(as_message(branch), mask);
    }
    ends.set(states);
    return ends;
  }

  const Walk& walk_;
  size_t states_;
  size_t run_;  // the states whose choices share a slot
  bool has_two_outputs_;
  std::span<Slot> inputs_;  // and then a 0, for the bits that are not sent
  std::span<Slot> values_;
  std::span<Slot> costs_;
  std::span<Slot> first_, last_, next_;  // by state
  std::span<Slot> choices_;
  std::span<Slot> message_;
  std::span<Butterfly> butterflies_;
  Starts starts_;
  Decisions decisions_;
  std::array<Search, kWords> searches_;
};

void nearest_messages_kernel(const Walk& walk, SoftValues values, const PerLane<float>& ceilings, const Row& lanes,
                             Rows messages, PerLane<uint32_t>& passes) {
  Scratch scratch;
  Rounding rounding(0, steps_of_viterbi(walk));
  for (size_t slot = 0; slot < kLanes; ++slot)
    rounding.steps.slots[slot] = static_cast<float>(rounding.most) / ceilings.slots[slot];
  Queue queue(rounding, values, lanes, scratch);
  Survivors(walk, values.size(), scratch).run(queue, lanes, messages, passes);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(nearest_messages_kernel);

void find_nearest_messages(const Walk& walk, SoftValues values, const PerLane<float>& ceilings, const Row& lanes,
                           Rows messages, PerLane<uint32_t>& passes) {
  HWY_DYNAMIC_DISPATCH(nearest_messages_kernel)(walk, values, ceilings, lanes, messages, passes);
}

}  // namespace fecsim
#endif
