#include "codes/decoders/trellis/viterbi_kernel.hpp"

#include <limits>

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/trellis/viterbi_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/trellis/choices-inl.hpp"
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
        costs_(zero_slots(2 * std::max<size_t>(walk.encoder.labels().size(), 4), scratch)),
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
    for (size_t bit = 0; bit < kLongestRun; ++bit) bits_[bit].set(every(1 << bit));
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
    const size_t* const places = walk_.places.data();
    const size_t runs = states_ / run_;
    const bool has_pairs = runs > 1 && has_twin_branches(walk_.encoder);
    Spent spent;
    Slot* before = last_.data();
    Slot* after = next_.data();
    std::ranges::copy(first_, before);
    for (size_t step = 0, steps = walk_.steps(); step < steps; ++step, std::swap(before, after)) {
      if (step % 256 < 2) check_for_stop();
      const Message base = step < memory ? every(0) : before[0].get();
      if (bites()) spent.add(base);
      price(places + step * outputs, hn::Neg(base), costs_.data());
      Slot* const choices = &choices_[step * runs];
      if (has_pairs && step >= memory && step + 1 < steps) {
        price(places + ++step * outputs, every(0), &costs_[costs_.size() / 2]);
        take_two_steps(before, after, choices);
      } else {
        take_step(before, after, choices);
      }
    }
    if (before != last_.data()) std::swap(last_, next_);
    return spent;
  }

  // The whole step waits for these. With two outputs they need not pass through memory.
  HWY_INLINE void price(const size_t* places, Message of_zeros, Slot* costs) const {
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

  // States 2i and 2i + 1 both lead to i and to i + half. The choices go in that order, up to a slot's highest bit.
  HWY_INLINE void take_step(const Slot* HWY_RESTRICT before, Slot* HWY_RESTRICT lower,
                            Slot* HWY_RESTRICT choices) const {
    const Butterfly* butterfly = butterflies_.data();
    const Slot* const end = before + states_;
    const size_t first_bit = kLongestRun - run_;
    for (Slot* upper = lower + states_ / 2; before != end;) {
      Message chosen = every(0);
      for (size_t bit = first_bit; bit < kLongestRun; bit += 2, before += 2, ++butterfly) {
        const Message states[2] = {before[0].get(), before[1].get()};
        const auto through = [&](size_t branch)
                                 HWY_ATTR { return hn::SaturatedAdd(states[branch % 2], (*butterfly)[branch]->get()); };
        (lower++)->set(choose(through(0), through(1), bits_[bit].get(), chosen));
        (upper++)->set(choose(through(2), through(3), bits_[bit + 1].get(), chosen));
      }
      (choices++)->set(chosen);
    }
  }

  // A step waits for memory, so the costs between these two stay in registers: states 4i to 4i + 3 lead to i in each
  // quarter. The branches are twins, and no state is impossible, so no sum can saturate.
  HWY_INLINE void take_two_steps(const Slot* HWY_RESTRICT before, Slot* HWY_RESTRICT after,
                                 Slot* HWY_RESTRICT choices) const {
    constexpr size_t kInARun = kLongestRun / 2;
    const size_t quarter = states_ / 4;
    const size_t runs = states_ / kLongestRun;
    const size_t later = costs_.size() / 2;
    Message bits[kLongestRun];
    unrolled<kLongestRun>([&](size_t bit) HWY_ATTR { bits[bit] = bits_[bit].get(); });
    const auto cross = [&](const Butterfly& butterfly, size_t offset, size_t index, Message& even, Message& odd,
                           Message& chosen) HWY_ATTR {
      const Message straight = loaded_once(butterfly[0][offset]);
      const Message crossing = loaded_once(butterfly[1][offset]);
      const Message lower = choose(hn::Add(even, straight), hn::Add(odd, crossing), bits[2 * index], chosen);
      odd = choose(hn::Add(even, crossing), hn::Add(odd, straight), bits[2 * index + 1], chosen);
      even = lower;
    };
    const Butterfly* const butterflies = butterflies_.data();
    for (size_t run = 0; run < runs / 2; ++run) {
      Message early[2] = {every(0), every(0)};
      Message late[2] = {every(0), every(0)};
#pragma GCC unroll 8
      for (size_t j = 0; j < kInARun; ++j) {
        const size_t i = run * kInARun + j;
        Message costs[4];
        unrolled<4>([&](size_t state) HWY_ATTR { costs[state] = loaded_once(before[4 * i + state]); });
        cross(butterflies[2 * i], 0, 2 * j % kInARun, costs[0], costs[1], early[2 * j / kInARun]);
        cross(butterflies[2 * i + 1], 0, 2 * j % kInARun + 1, costs[2], costs[3], early[2 * j / kInARun]);
        cross(butterflies[i], later, j, costs[0], costs[2], late[0]);
        cross(butterflies[quarter + i], later, j, costs[1], costs[3], late[1]);
        unrolled<4>([&](size_t part) HWY_ATTR { after[part * quarter + i].set(costs[part]); });
      }
      unrolled<2>([&](size_t half) HWY_ATTR {
        choices[2 * run + half].set(early[half]);
        choices[runs + half * runs / 2 + run].set(late[half]);
      });
    }
  }

  // Puts the message of each place's survivor into signs, and returns the states in which they start.
  HWY_NOINLINE Slot trace_back() const {
    const auto memory = static_cast<int>(walk_.encoder.memory());
    const Message mask = every(static_cast<int>(states_ - 1));
    const Size feedback = as_size(every(static_cast<int>(walk_.encoder.feedback())));
    const size_t runs = states_ / run_;
    const bool is_recursive = walk_.encoder.feedback() != states_;
    const Message within_run = every(static_cast<int>(run_ - 1));
    Slot ends;
    for (size_t place = 0; place < kWords; ++place) ends.words[place] = static_cast<int16_t>(searches_[place].state);
    Message states = ends.get();
    // A state's run depends only on bits that were known two steps ago, so the search for it need not wait.
    Message previous = hn::ShiftRight<1>(states);
    Message oldest = hn::ShiftRight<2>(states);
    const Slot* choices = choices_.data() + choices_.size();
    Slot* const message = message_.data();
    for (size_t step = walk_.steps(); step-- > 0;) {
      choices -= runs;
      const Message its_run = hn::And(hn::ShiftRight<1>(oldest), every(static_cast<int>(runs - 1)));
      Message chosen = choices[0].get();
      for (size_t run = 1; run < runs; ++run)
        chosen = hn::IfThenElse(hn::Eq(its_run, every(static_cast<int>(run))), choices[run].get(), chosen);
      oldest = previous;
      previous = states;
      const Message even = hn::Add(states, states);
      const Message index = hn::Or(even, hn::ShiftRightSame(states, memory - 1));
      const Size on_top = shifted_left(chosen, hn::AndNot(index, within_run));
      const Size branch = hn::Or(as_size(even), hn::ShiftRight<15>(on_top));
      message[step].set(as_message(is_recursive ? hn::ShiftLeft<15>(hn::PopulationCount(hn::And(branch, feedback)))
                                                : hn::ShiftLeftSame(branch, 15 - memory)));
      states = hn::And(as_message(branch), mask);
    }
    ends.set(states);
    return ends;
  }

  Slot bits_[kLongestRun];  // each power of two
  const Walk& walk_;
  size_t states_;
  size_t run_;  // the states whose choices share a slot
  bool has_two_outputs_;
  std::span<Slot> inputs_;  // and then a 0, for the bits that are not sent
  std::span<Slot> values_;
  std::span<Slot> costs_;                // by label, for two steps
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
