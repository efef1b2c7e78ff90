#include "channels/detectors/forward_backward_kernel.hpp"

#include <numbers>

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "channels/detectors/forward_backward_kernel.cpp"
#include <hwy/foreach_target.h>

#include "channels/detectors/chances-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The sign bit is set where the lane has a 1.
HWY_INLINE FloatVector signs_at(const Row& bits, size_t slot) {
  return top_bit(hn::ShiftLeftSame(load_pieces(bits, slot % kPieces), static_cast<int>(31 - slot / kPieces)));
}

// One bit's values are far from the next one's, which the processor does not foresee.
HWY_INLINE FloatVector read_in_turn(SoftValues values, size_t i, size_t slot) {
  __builtin_prefetch(&values[std::min(i + 12, values.size() - 1)].slots[slot]);
  return at(values[i], slot);
}

HWY_INLINE void write_backwards(FloatVector vector, SoftValues values, size_t i, size_t slot) {
  __builtin_prefetch(&values[i - std::min<size_t>(i, 12)].slots[slot], 1);
  put(vector, values[i], slot);
}

// Calls `work(slot)` for each vector that holds one of the lanes.
template <class Work>
HWY_INLINE void for_each_vector(const Row& lanes, const Work& work) {
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    if (hn::AllTrue(Pieces(), hn::Eq(hn::BitCast(Pieces(), signs_at(lanes, slot)), hn::Zero(Pieces())))) continue;
    check_for_stop();
    work(slot);
  }
}

HWY_INLINE FloatVector chance_of_bit(const std::array<float, 2>& hit_or_not, const Chance* prior) {
  return hn::Add(hn::Mul(constant(hit_or_not[0]), prior[0].get()), hn::Mul(constant(hit_or_not[1]), prior[1].get()));
}

// Where `kStates` is not 0 the loops unroll, and the states stay in registers. Every move is then made, as those of
// probability 0 add nothing.
template <size_t kStates>
void weigh_hits_on(const HiddenChain& chain, ConstRows received, SoftValues priors, const Row& lanes, SoftValues llrs) {
  const size_t states = kStates != 0 ? kStates : chain.start.size();
  const size_t n = received.size();
  Scratch scratch;
  Chance* const forward = scratch.array<Chance>((n + 1) * states).data();
  Chance* const told = scratch.array<Chance>(2 * n).data();  // of each bit: that it is not hit, and that it is
  Chance few[2 * kStates + 1];
  Chance* const backward = kStates != 0 ? few : scratch.array<Chance>(2 * states).data();
  Chance* const weighed = backward + states;
  float dense[kStates + 1][kStates + 1] = {};
  for (const auto& [from, to, p] : chain.moves) dense[kStates != 0 ? from : 0][kStates != 0 ? to : 0] = p;
  const auto move = [&](bool is_forward, Chance* moved) HWY_ATTR __attribute__((always_inline)) {
#pragma GCC unroll 8
    for (size_t state = 0; state < states; ++state) {
      FloatVector sum = constant(0);
#pragma GCC unroll 8
      for (size_t other = 0; other != kStates; ++other)
        sum = hn::Add(sum,
                      hn::Mul(weighed[other].get(), constant(is_forward ? dense[other][state] : dense[state][other])));
      moved[state].set(sum);
    }
    if (kStates == 0) {
      for (const auto& [from, to, p] : chain.moves)
        moved[is_forward ? to : from].add(hn::Mul(weighed[is_forward ? from : to].get(), constant(p)));
    }
    normalise(moved, states);
  };
  for_each_vector(lanes, [&](size_t slot) HWY_ATTR {
    for (size_t state = 0; state < states; ++state) {
      forward[state].set(constant(chain.start[state]));
      backward[state].set(constant(1));
    }
    for (size_t i = 0; i < n; ++i) {
      chances_of(hn::Xor(read_in_turn(priors, i, slot), signs_at(received[i], slot)), told + 2 * i);
#pragma GCC unroll 8
      for (size_t state = 0; state < states; ++state)
        weighed[state].set(
            hn::Mul(forward[i * states + state].get(), chance_of_bit(chain.hit_or_not[state], told + 2 * i)));
      move(true, forward + (i + 1) * states);
    }
    for (size_t i = n; i-- > 0;) {
      FloatVector spared = constant(0);
      FloatVector hit = constant(0);
#pragma GCC unroll 8
      for (size_t state = 0; state < states; ++state) {
        const FloatVector there = hn::Mul(forward[i * states + state].get(), backward[state].get());
        spared = hn::Add(spared, hn::Mul(there, constant(chain.hit_or_not[state][0])));
        hit = hn::Add(hit, hn::Mul(there, constant(chain.hit_or_not[state][1])));
        weighed[state].set(hn::Mul(backward[state].get(), chance_of_bit(chain.hit_or_not[state], told + 2 * i)));
      }
      write_backwards(hn::Xor(log_odds(spared, hit), signs_at(received[i], slot)), llrs, i, slot);
      move(false, backward);
    }
  });
}

void hits_kernel(const HiddenChain& chain, ConstRows received, SoftValues priors, const Row& lanes, SoftValues llrs) {
  constexpr std::array kByStates{weigh_hits_on<0>, weigh_hits_on<0>, weigh_hits_on<2>,
                                 weigh_hits_on<3>, weigh_hits_on<4>, weigh_hits_on<5>,
                                 weigh_hits_on<6>, weigh_hits_on<7>, weigh_hits_on<8>};
  kByStates[chain.start.size() < kByStates.size() ? chain.start.size() : 0](chain, received, priors, lanes, llrs);
}

// A branch is the recent bits. It leaves the state of all but the newest, and enters that of all but the oldest.
// Where `kBranches` is not 0 the loops unroll.
template <size_t kBranches>
class FilterTrellis {
 public:
  FilterTrellis(const FilterOutputs& filter, Scratch& scratch)
      : outputs_(filter.by_recent_bits),
        halvings_a_square_(std::numbers::log2e_v<float> / (2 * filter.sigma * filter.sigma)),
        room_(scratch.array<Chance>(kBranches != 0 ? 0 : branches()).data()) {}

  size_t branches() const { return kBranches != 0 ? kBranches : outputs_.size(); }
  size_t states() const { return branches() / 2; }

  void start(Chance* forward) const {
    for (size_t state = 0; state < states(); ++state) forward[state].set(constant(state == 0 ? 1 : 0));
  }

  // The likeliest branch gets 1. Returns how many halvings that leaves out.
  HWY_INLINE FloatVector hear(FloatVector sample) {
    FloatVector least = constant(INFINITY);
#pragma GCC unroll 16
    for (size_t branch = 0, end = branches(); branch < end; ++branch) {
      const FloatVector offset = hn::Sub(sample, constant(outputs_[branch]));
      likelihood(branch).set(hn::Mul(hn::Mul(offset, offset), constant(halvings_a_square_)));
      least = hn::Min(least, likelihood(branch).get());
    }
#pragma GCC unroll 16
    for (size_t branch = 0, end = branches(); branch < end; ++branch)
      likelihood(branch).set(halved(hn::Sub(likelihood(branch).get(), least)));
    return least;
  }

  // Returns the sum by which it divides.
  HWY_INLINE FloatVector step_forward(const Chance* before, const Chance* prior, Chance* after) {
    const auto along = [&](size_t branch) HWY_ATTR {
      return hn::Mul(before[branch / 2].get(), hn::Mul(likelihood(branch).get(), prior[branch % 2].get()));
    };
#pragma GCC unroll 16
    for (size_t state = 0, end = states(); state < end; ++state)
      after[state].set(hn::Add(along(state), along(state + states())));
    return normalise(after, states());
  }

  // Returns the bit's LLR.
  HWY_INLINE FloatVector step_back(const Chance* forward, const Chance* prior, const Chance* after, Chance* before) {
    FloatVector of_bit[2] = {constant(0), constant(0)};
#pragma GCC unroll 16
    for (size_t state = 0, end = states(); state < end; ++state) {
      FloatVector sum = constant(0);
#pragma GCC unroll 16
      for (size_t bit = 0; bit < 2; ++bit) {
        const size_t branch = 2 * state + bit;
        const FloatVector onward = hn::Mul(likelihood(branch).get(), after[branch & (states() - 1)].get());
        of_bit[bit] = hn::Add(of_bit[bit], hn::Mul(forward[state].get(), onward));
        sum = hn::Add(sum, hn::Mul(onward, prior[bit].get()));
      }
      before[state].set(sum);
    }
    normalise(before, states());
    return log_odds(of_bit[0], of_bit[1]);
  }

 private:
  HWY_INLINE Chance& likelihood(size_t branch) { return kBranches != 0 ? few_[branch] : room_[branch]; }

  std::span<const float> outputs_;
  float halvings_a_square_;
  Chance* room_;
  Chance few_[std::max<size_t>(kBranches, 1)];  // which can stay in registers
};

template <size_t kBranches>
void equalise_on(const FilterOutputs& filter, SoftValues samples, SoftValues priors, const Row& lanes,
                 SoftValues llrs) {
  Scratch scratch;
  FilterTrellis<kBranches> trellis(filter, scratch);
  const size_t states = trellis.states();
  const size_t n = samples.size();
  Chance* const forward = scratch.array<Chance>((n + 1) * states).data();
  Chance* const told = scratch.array<Chance>(3 * n).data();  // of each bit: its prior chances, and then its sample
  Chance* after = scratch.array<Chance>(states).data();
  Chance* before = scratch.array<Chance>(states).data();
  for_each_vector(lanes, [&](size_t slot) HWY_ATTR {
    trellis.start(forward);
    for (size_t i = 0; i < n; ++i) {
      chances_of(priors.empty() ? constant(0) : read_in_turn(priors, i, slot), told + 3 * i);
      told[3 * i + 2].set(read_in_turn(samples, i, slot));
      trellis.hear(told[3 * i + 2].get());
      trellis.step_forward(forward + i * states, told + 3 * i, forward + (i + 1) * states);
    }
    for (size_t state = 0; state < states; ++state) after[state].set(constant(1));
    for (size_t i = n; i-- > 0; std::swap(before, after)) {
      trellis.hear(told[3 * i + 2].get());
      write_backwards(trellis.step_back(forward + i * states, told + 3 * i, after, before), llrs, i, slot);
    }
  });
}

void equaliser_kernel(const FilterOutputs& filter, SoftValues samples, SoftValues priors, const Row& lanes,
                      SoftValues llrs) {
  const size_t branches = filter.by_recent_bits.size();
  const auto run = branches == 4    ? equalise_on<4>
                   : branches == 8  ? equalise_on<8>
                   : branches == 16 ? equalise_on<16>
                                    : equalise_on<0>;
  run(filter, samples, priors, lanes, llrs);
}

void surprise_kernel(const FilterOutputs& filter, SoftValues samples, size_t first, PerLane<float>& sums) {
  Scratch scratch;
  FilterTrellis<0> trellis(filter, scratch);
  Chance* before = scratch.array<Chance>(trellis.states()).data();
  Chance* after = scratch.array<Chance>(trellis.states()).data();
  Chance either_bit[2];
  chances_of(constant(0), either_bit);
  for_each_vector(Row::filled(true), [&](size_t slot) HWY_ATTR {
    FloatVector sum = constant(0);
    trellis.start(before);
    for (size_t i = 0; i < samples.size(); ++i, std::swap(before, after)) {
      const FloatVector left_out =
          hn::Mul(trellis.hear(read_in_turn(samples, i, slot)), constant(std::numbers::ln2_v<float>));
      const FloatVector density = trellis.step_forward(before, either_bit, after);
      if (i >= first) sum = hn::Add(sum, hn::Add(left_out, log_odds(constant(1), density)));
    }
    put(sum, sums, slot);
  });
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(hits_kernel);
HWY_EXPORT(equaliser_kernel);
HWY_EXPORT(surprise_kernel);

void weigh_hits(const HiddenChain& chain, ConstRows received, SoftValues priors, const Row& lanes, SoftValues llrs) {
  HWY_DYNAMIC_DISPATCH(hits_kernel)(chain, received, priors, lanes, llrs);
}

void equalise(const FilterOutputs& filter, SoftValues samples, SoftValues priors, const Row& lanes, SoftValues llrs) {
  HWY_DYNAMIC_DISPATCH(equaliser_kernel)(filter, samples, priors, lanes, llrs);
}

PerLane<float> surprise_at(const FilterOutputs& filter, SoftValues samples, size_t first) {
  PerLane<float> sums;
  HWY_DYNAMIC_DISPATCH(surprise_kernel)(filter, samples, first, sums);
  return sums;
}

}  // namespace fecsim
#endif
