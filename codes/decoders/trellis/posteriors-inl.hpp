// One forward and one backward pass over a trellis. See wide-inl.hpp for the guard.
#if defined(FECSIM_POSTERIORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_POSTERIORS_INL
#undef FECSIM_POSTERIORS_INL
#else
#define FECSIM_POSTERIORS_INL
#endif

#include "codes/core/stop.hpp"
#include "codes/decoders/trellis/trellis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The cost of either of two events.
template <bool kMaxLog>
HWY_INLINE Message either(Message a, Message b) {
  const Message least = hn::Min(a, b);
  return kMaxLog ? least : hn::SaturatedSub(least, Correction::at(hn::Sub(hn::Max(a, b), least)).value());
}

// The best state's cost is taken off at each step, so costs saturate only 256 beyond the likeliest.
template <bool kMaxLog>
class Posteriors {
 public:
  // `inputs` are the LLRs of the word, and then a 0. The walks of a word have one kind of encoder.
  Posteriors(const Walk& model, const Slot* inputs, Scratch& scratch)
      : encoder_(model.encoder),
        states_(encoder_.states()),
        inputs_(inputs),
        values_(zero_slots(encoder_.streams(), scratch)),
        costs_(zero_slots(encoder_.labels().size(), scratch)),
        by_label_(zero_slots(costs_.size(), scratch)),
        forward_(scratch.array<Slot>((model.steps() + 1) * states_)),
        backward_(zero_slots(states_, scratch)),
        earlier_(zero_slots(states_, scratch)) {}

  // The costs that each pass starts from, and those that the forward one ends with.
  std::span<Slot> first() const { return forward_.first(states_); }
  std::span<Slot> last() const { return forward_.last(states_); }
  std::span<Slot> ends() const { return backward_; }

  HWY_NOINLINE Spent go_forward(const Walk& walk, const Slot* priors) const {
    const size_t states = states_;
    const Slot* const costs = costs_.data();
    const uint32_t* const labels = encoder_.label_of_branch().data();
    Spent spent;
    Message best = every(0);
    Slot* before = forward_.data();
    for (size_t step = 0, steps = walk.steps(); step < steps; ++step, before += states) {
      if (step % 256 == 0) check_for_stop();
      if (walk.termination == Termination::tail_biting) spent.add(best);
      price(walk, step, priors, best);
      best = every(kImpossible);
      for (size_t even = 0; even < states; even += 2) {
        const Message from_even = before[even].get();
        const Message from_odd = before[even + 1].get();
        const auto enter = [&](size_t branch) HWY_ATTR {
          const Message cost = either<kMaxLog>(hn::SaturatedAdd(from_even, costs[labels[branch]].get()),
                                               hn::SaturatedAdd(from_odd, costs[labels[branch + 1]].get()));
          before[states + branch / 2].set(cost);
          return cost;
        };
        best = hn::Min(best, hn::Min(enter(even), enter(even + states)));
      }
    }
    return spent;
  }

  // Writes the LLR of each message bit, and unless `of_word` is null, that of each code bit at its place.
  HWY_NOINLINE void go_back(const Walk& walk, const Slot* priors, Slot* of_message, Slot* of_word) const {
    const size_t states = states_;
    const Slot* const costs = costs_.data();
    const uint32_t* const labels = encoder_.label_of_branch().data();
    const uint32_t* const zeros = encoder_.branch_of_zero().data();
    Slot* after = backward_.data();
    Slot* before = earlier_.data();
    Message best = every(0);
    for (size_t step = walk.steps(); step-- > 0; std::swap(before, after)) {
      const Slot* const forward = &forward_[step * states];
      price(walk, step, priors, best);
      Message of_zero = every(kImpossible);
      Message of_one = of_zero;
      best = of_zero;
      for (size_t state = 0; state < states; ++state) {
        const auto through = [&](size_t branch) HWY_ATTR {
          return hn::SaturatedAdd(after[branch / 2].get(), costs[labels[branch]].get());
        };
        const Message by_zero = through(zeros[state]);
        const Message by_one = through(zeros[state] ^ states);
        const Message cost = either<kMaxLog>(by_zero, by_one);
        of_zero = either<kMaxLog>(of_zero, hn::SaturatedAdd(forward[state].get(), by_zero));
        of_one = either<kMaxLog>(of_one, hn::SaturatedAdd(forward[state].get(), by_one));
        before[state].set(cost);
        best = hn::Min(best, cost);
      }
      if (step < walk.k()) of_message[walk.reading[step]].set(hn::SaturatedSub(of_one, of_zero));
      if (of_word != nullptr) weigh_outputs(forward, after, &walk.places[step * encoder_.outputs()], of_word);
    }
  }

 private:
  // A label costs the sizes of the values that it contradicts.
  HWY_INLINE void price(const Walk& walk, size_t step, const Slot* priors, Message best) const {
    const size_t outputs = encoder_.outputs();
    const size_t* const places = &walk.places[step * outputs];
    const Message prior = step < walk.k() ? priors[walk.reading[step]].get() : every(0);
    Message of_zeros = hn::Neg(best);
    for (size_t j = 0; j < values_.size(); ++j) {
      Message value = j < outputs ? inputs_[places[j]].get() : every(0);
      if (j == encoder_.message_stream()) value = hn::Add(value, prior);
      values_[j].set(value);
      of_zeros = hn::SaturatedSub(of_zeros, hn::Min(value, every(0)));
    }
    price_labels(encoder_.labels(), of_zeros, values_.data(), costs_.data());
  }

  HWY_NOINLINE void weigh_outputs(const Slot* forward, const Slot* after, const size_t* places, Slot* of_word) const {
    for (Slot& cost : by_label_) cost.set(every(kImpossible));
    for (size_t branch = 0; branch < 2 * states_; ++branch) {
      const size_t label = encoder_.label_of_branch()[branch];
      const Message onward = hn::SaturatedAdd(after[branch / 2].get(), costs_[label].get());
      by_label_[label].set(
          either<kMaxLog>(by_label_[label].get(), hn::SaturatedAdd(forward[branch & (states_ - 1)].get(), onward)));
    }
    for (size_t j = 0; j < encoder_.outputs(); ++j) {
      Message of_bit[2] = {every(kImpossible), every(kImpossible)};
      for (size_t label = 0; label < by_label_.size(); ++label) {
        Message& cost = of_bit[encoder_.labels()[label].bits >> j & 1];
        cost = either<kMaxLog>(cost, by_label_[label].get());
      }
      of_word[places[j]].set(hn::SaturatedSub(of_bit[1], of_bit[0]));
    }
  }

  const ShiftRegister& encoder_;
  size_t states_;
  const Slot* inputs_;
  std::span<Slot> values_;  // by stream
  std::span<Slot> costs_, by_label_;
  std::span<Slot> forward_;  // by step, and then by state
  std::span<Slot> backward_, earlier_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
