#include "codes/decoders/trellis/turbo_kernel.hpp"

#include <limits>

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/trellis/turbo_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/trellis/byte_butterflies-inl.hpp"
#include "codes/decoders/trellis/crc-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

template <class Integer>
class FixedTurns {
 public:
  FixedTurns(std::span<const Walk> walks, const TrellisRule& rule, int16_t most, size_t n, Scratch& scratch)
      : walks_(walks),
        encoder_(walks[0].encoder),
        rule_(rule),
        most_(static_cast<Cost>(most)),
        k_(walks[0].k()),
        steps_(walks[0].steps()),
        windows_((steps_ + kStepsOfAWindow - 1) / kStepsOfAWindow),
        first_kept_(
            windows_ -
            std::clamp<size_t>(kBytesOfKeptCosts / (kStepsOfAWindow * encoder_.states() * sizeof(Costs)), 1, windows_)),
        inputs_(zero_slots<Integer>(n + 1, scratch)),
        beliefs_{zero_slots<Integer>(steps_, scratch), zero_slots<Integer>(steps_, scratch)},
        totals_(zero_slots<Integer>(k_, scratch)),
        second_steps_(scratch.array<size_t>(k_)),
        starts_(scratch.array<Costs>((windows_ + 1) * encoder_.states())),
        forward_(scratch.array<Costs>(((windows_ - first_kept_) * kStepsOfAWindow + 1) * encoder_.states())),
        window_(empty_window(scratch)),
        recursions_(recursions_for<Cost>(encoder_)),
        decisions_(k_, scratch) {
    for (size_t step = 0; step < k_; ++step) second_steps_[walks[1].reading[step]] = step;
  }

  void run(QueueOf<Integer>& queue, const Row& lanes, TrellisBeliefs& outcome) {
    for (Set busy = 0;;) {
      // Moving words in takes a pass over the inputs, however few they are.
      if (2 * static_cast<size_t>(std::popcount(busy)) <= Values::kPlaces) {
        const Set fresh = queue.fill(Values::kAll & ~busy, inputs_.first(inputs_.size() - 1));
        if ((busy |= fresh) == 0) return decisions_.write(lanes, outcome.messages);
        if (fresh != 0) begin(fresh);
      }
      weigh(0);
      const Set unsettled = weigh(1);
      const Set passed = rule_.crc.width > 0 ? places_that_pass(rule_.crc, totals_.data()) : 0;
      const Set ended = end_iteration(queue, busy, unsettled & ~passed, rule_.iterations, outcome.iterations);
      if (ended != 0) decisions_.note_signs(totals_.data());
      for_each_place(ended, [&](size_t place) {
        decisions_.keep(place, queue.lane_at(place));
        outcome.failed.set(queue.lane_at(place), rule_.crc.width > 0 && (passed >> place & 1) == 0);
      });
      busy ^= ended;
    }
  }

 private:
  using Cost = std::make_unsigned_t<Integer>;
  using Values = SlotOf<Integer>;
  using Costs = SlotOf<Cost>;
  using Set = typename Values::Set;
  using ValueTag = typename Values::Tag;
  using CostTag = typename Costs::Tag;
  using ValueVector = hn::Vec<ValueTag>;
  using CostVector = hn::Vec<CostTag>;
  static constexpr Integer kLargest = std::numeric_limits<Integer>::max();
  static_assert(kStepsOfAWindow % kStepsAdrift == 0);

  CostWindow<Cost> empty_window(Scratch& scratch) const {
    return {.encoder = &encoder_,
            .inputs = inputs_.data(),
            .prices = scratch.array<Costs>(kStepsOfAWindow * encoder_.labels().size()).data(),
            .backward = scratch.array<Costs>(2 * encoder_.states()).data(),
            .by_bit = scratch.array<Costs>(2 * kStepsOfAWindow).data()};
  }

  // The first turn writes the second's beliefs, but for those of the tail.
  void begin(Set places) const {
    const auto fresh = hn::MaskFromVec(ones_at<ValueTag>(places));
    for (size_t side = 0; side < 2; ++side) {
      for (size_t step = side * k_; step < steps_; ++step) {
        Values& belief = beliefs_[side][step];
        belief.set(hn::IfThenElse(fresh, inputs_[walks_[side].places[step * encoder_.outputs()]].get(), belief.get()));
      }
    }
  }

  // One decoder's turn. The second's returns the places at which another iteration is of use.
  HWY_NOINLINE Set weigh(size_t side) {
    const size_t states = encoder_.states();
    for (size_t state = 0; state < states; ++state) {
      starts_[state].set(hn::Set(CostTag(), state == 0 ? 0 : std::numeric_limits<Cost>::max()));
      window_.backward[state] = walks_[side].termination == Termination::zero ? starts_[state] : Costs{};
    }
    for (size_t i = 0; i < windows_; ++i) {
      move_to(side, i);
      recursions_.go_forward(window_, &starts_[i * states], &starts_[(i + 1) * states], i >= first_kept_);
    }
    Set unsettled = 0;
    for (size_t i = windows_; i-- > 0;) {
      move_to(side, i);
      if (i < first_kept_) recursions_.go_forward(window_, &starts_[i * states], &starts_[(i + 1) * states], true);
      recursions_.go_back(window_);
      unsettled |= pass_on(side, i * kStepsOfAWindow);
    }
    return unsettled;
  }

  // The windows that are not kept borrow the room of the first that is.
  void move_to(size_t side, size_t index) {
    if (index % 32 == 0) check_for_stop();
    const size_t first = index * kStepsOfAWindow;
    window_.forward = &forward_[(std::max(index, first_kept_) - first_kept_) * kStepsOfAWindow * encoder_.states()];
    window_.steps = std::min(kStepsOfAWindow, steps_ - first);
    window_.beliefs = &beliefs_[side][first];
    window_.places = &walks_[side].places[first * encoder_.outputs()];
    if (recursions_.reads_prices) tabulate_prices(window_);
  }

  // Turns what a window has learnt into the other decoder's beliefs.
  HWY_NOINLINE Set pass_on(size_t side, size_t first) const {
    const size_t outputs = encoder_.outputs();
    const size_t* const places = walks_[side].places.data();
    const size_t* const reading = walks_[side].reading.data();
    const size_t* const other_steps = side == 0 ? second_steps_.data() : reading;
    const Values* const inputs = inputs_.data();
    const Values* const beliefs = beliefs_[side].data();
    Values* const others = beliefs_[1 - side].data();
    Values* const totals = totals_.data();
    const Costs* by_bit = window_.by_bit;
    const CostVector most = hn::Set(CostTag(), most_);
    const int16_t shrinking = rule_.shrinking;
    const bool compares = rule_.stops_on_agreement;
    const ValueVector zero = hn::Zero(ValueTag());
    ValueVector changes = zero;
    for (size_t step = first, end = std::min(first + kStepsOfAWindow, k_); step < end; ++step, by_bit += 2) {
      const CostVector of_zero = by_bit[0].get();
      const CostVector of_one = by_bit[1].get();
      const ValueVector belief = beliefs[step].get();
      const ValueVector news = difference(hn::Sub(of_one, price_of(1, belief)), hn::Sub(of_zero, price_of(0, belief)));
      const auto size = hn::BitCast(CostTag(), hn::Abs(clipped(news)));
      const auto prior = hn::BitCast(ValueTag(), hn::Min(hn::Sub(size, share_of(size, shrinking)), most));
      const ValueVector told = clipped(hn::SaturatedAdd(
          inputs[places[step * outputs]].get(), hn::IfThenElse(hn::Lt(news, zero), hn::Sub(zero, prior), prior)));
      Values& other = others[other_steps[step]];
      if (side == 1 || compares) {
        Values& total = totals[reading[step]];
        const ValueVector llr = difference(of_one, of_zero);
        // A bit on which a decoder has no opinion is not agreed on.
        changes = hn::Or(changes, compares ? hn::VecFromMask(ValueTag(), hn::Or(hn::Lt(hn::Xor(total.get(), llr), zero),
                                                                                hn::Eq(llr, zero)))
                                           : hn::Xor(other.get(), told));
        total.set(llr);
      }
      other.set(told);
    }
    return negative_places(ValueTag(), hn::VecFromMask(ValueTag(), hn::Ne(changes, zero)));
  }

  static HWY_INLINE ValueVector clipped(ValueVector value) { return hn::Max(value, hn::Set(ValueTag(), -kLargest)); }

  static HWY_INLINE ValueVector difference(CostVector a, CostVector b) {
    const ValueVector sign = hn::Set(ValueTag(), std::numeric_limits<Integer>::min());
    return hn::SaturatedSub(hn::Xor(hn::BitCast(ValueTag(), a), sign), hn::Xor(hn::BitCast(ValueTag(), b), sign));
  }

  // Rounded, for a factor in units of 2^-15. Bytes cannot be multiplied, so the even and the odd ones take turns.
  static HWY_INLINE CostVector share_of(CostVector sizes, int16_t factor) {
#if HWY_TARGET == HWY_SCALAR
    return hn::Set(CostTag(), static_cast<Cost>((hn::GetLane(sizes) * factor + 16384) >> 15));
#else
    const Message pairs = hn::BitCast(Shorts(), sizes);
    if constexpr (sizeof(Cost) == 2) return as_size(hn::MulFixedPoint15(pairs, every(factor)));
    const Message even = hn::MulFixedPoint15(hn::And(pairs, every(0xFF)), every(factor));
    const Message odd = hn::MulFixedPoint15(hn::ShiftRight<8>(pairs), every(factor));
    return hn::BitCast(CostTag(), hn::Or(even, hn::ShiftLeft<8>(odd)));
#endif
  }

  std::span<const Walk> walks_;
  const ShiftRegister& encoder_;
  const TrellisRule& rule_;
  Cost most_;
  size_t k_;
  size_t steps_;
  size_t windows_;
  size_t first_kept_;
  std::span<Values> inputs_;                  // and then a 0, for the bits that are not sent
  std::array<std::span<Values>, 2> beliefs_;  // of each decoder, by step: the message bit's input plus its prior
  std::span<Values> totals_;                  // by message bit
  std::span<size_t> second_steps_;  // at which the second encoder reads each bit; the first reads them in order
  std::span<Costs> starts_;         // the forward costs at the start of each window
  std::span<Costs> forward_;
  CostWindow<Cost> window_;
  Recursions<Cost> recursions_;
  DecisionsOf<Integer> decisions_;
};

void fixed_turns_kernel(std::span<const Walk> walks, const TrellisRule& rule, const Rounding& rounding,
                        const QueuedValues& llrs, const Row& lanes, TrellisBeliefs& beliefs) {
  Scratch scratch;
  const auto run = [&]<class Integer>(Integer) HWY_ATTR {
    QueueOf<Integer> queue(rounding, llrs, lanes, scratch);
    FixedTurns<Integer>(walks, rule, rounding.most, llrs.size(), scratch).run(queue, lanes, beliefs);
  };
  rounding.bytes == 1 ? run(int8_t{}) : run(int16_t{});
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(fixed_turns_kernel);

void take_fixed_turns(std::span<const Walk> walks, const TrellisRule& rule, const Rounding& rounding,
                      const QueuedValues& llrs, const Row& lanes, TrellisBeliefs& beliefs) {
  HWY_DYNAMIC_DISPATCH(fixed_turns_kernel)(walks, rule, rounding, llrs, lanes, beliefs);
}

}  // namespace fecsim
#endif
