#include "codes/decoders/trellis/bcjr_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/trellis/bcjr_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/trellis/butterflies-inl.hpp"
#include "codes/decoders/trellis/crc-inl.hpp"
#include "codes/decoders/trellis/posteriors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

inline int largest_of(std::span<const Slot> values) {
  Message most = every(0);
  for (const Slot& value : values) most = hn::Max(most, hn::Abs(value.get()));
  Slot sizes;
  sizes.set(most);
  return std::ranges::max(sizes.words);
}

template <bool kMaxLog>
class Turns {
 public:
  Turns(std::span<const Walk> walks, const TrellisRule& rule, size_t n, TrellisBeliefs& beliefs, Scratch& scratch)
      : walks_(walks),
        rule_(rule),
        beliefs_(beliefs),
        k_(walks[0].k()),
        inputs_(zero_slots(n + 1 + (beliefs.has_priors ? k_ : 0), scratch)),
        given_(beliefs.has_priors ? inputs_.last(k_) : zero_slots(beliefs.of_message.size(), scratch)),
        priors_(beliefs.has_priors && walks.size() == 1 ? given_ : zero_slots(k_, scratch)),
        before_(zero_slots(k_, scratch)),
        llrs_(zero_slots(k_ + (is_soft() ? n + 1 : 0), scratch)),
        sums_(zero_slots(bites() ? 2 * llrs_.size() : 0, scratch)),
        passes_(walks[0], inputs_.data(), scratch),
        starts_(bites() ? walks[0].encoder.states() : 0, scratch),
        decisions_(k_, scratch) {}

  void run(Queue& queue, const Row& lanes) {
    for (uint32_t busy = 0;;) {
      const uint32_t fresh =
          queue.fill(kAllPlaces & ~busy, inputs_.first(inputs_.size() - (beliefs_.has_priors ? 0 : 1)));
      if ((busy |= fresh) == 0) return decisions_.write(lanes, beliefs_.messages);
      if (kMaxLog && fresh != 0) largest_input_ = largest_of(inputs_);
      const uint32_t unsettled = walks_.size() > 1 ? iterate(fresh) : 0;
      if (walks_.size() == 1) bites() ? weigh_every_start(busy) : weigh(walks_[0]);
      const uint32_t passed = rule_.crc.width > 0 ? places_that_pass(rule_.crc, llrs_.data()) : 0;
      const uint32_t ended = end_iteration(queue, busy, unsettled & ~passed, rule_.iterations, beliefs_.iterations);
      if (ended != 0) decisions_.note_signs(llrs_.data());
      for_each_place(ended, [&](size_t place) {
        const size_t lane = queue.lane_at(place);
        decisions_.keep(place, lane);
        beliefs_.failed.set(lane, rule_.crc.width > 0 && (passed >> place & 1) == 0);
      });
      const Places places(queue, ended);
      write_extrinsic(of_word(), inputs_.data(), places, Rounding::kStepsOfAnLlr, beliefs_.extrinsic);
      write_extrinsic(llrs_.data(), given_.data(), places, Rounding::kStepsOfAnLlr, beliefs_.of_message);
      busy ^= ended;
    }
  }

 private:
  bool is_soft() const { return !beliefs_.extrinsic.empty(); }
  bool bites() const { return walks_[0].termination == Termination::tail_biting; }
  Slot* of_word() const { return is_soft() ? &llrs_[k_] : nullptr; }

  void weigh(const Walk& walk) const {
    if (const QuickPasses quick = kMaxLog && !is_soft() ? quick_passes_for(walk) : nullptr) {
      check_for_stop();
      return quick(walk, inputs_.data(), largest_input_, priors_.data(), passes_.first().data(), llrs_.data());
    }
    for (Slot& cost : passes_.first()) cost.set(every(kImpossible));
    for (Slot& cost : passes_.ends()) cost.set(every(walk.termination == Termination::zero ? kImpossible : 0));
    passes_.first()[0] = passes_.ends()[0] = Slot{};
    passes_.go_forward(walk, priors_.data());
    passes_.go_back(walk, priors_.data(), llrs_.data(), of_word());
  }

  // Returns the places at which another iteration is of use.
  uint32_t iterate(uint32_t fresh_places) const {
    const Message fresh = ones_at(fresh_places);
    for (Slot& prior : priors_.first(fresh_places != 0 ? k_ : 0)) prior.set(hn::AndNot(fresh, prior.get()));
    for (size_t i = 0; beliefs_.has_priors && i < k_; ++i)
      priors_[i].set(hn::Or(priors_[i].get(), hn::And(fresh, given_[i].get())));
    Message changes = every(0);
    for (const Walk& walk : walks_) {
      weigh(walk);
      const bool is_first = &walk == &walks_.front();
      if (rule_.stops_on_agreement) {
        // A bit on which a decoder has no opinion is not agreed on.
        pass_on([&](Slot& before, Message llr, Message, Message) HWY_ATTR {
          if (is_first) return before.set(llr);
          changes = hn::Or3(changes, hn::Xor(before.get(), llr), hn::VecFromMask(Shorts(), hn::Eq(llr, every(0))));
        });
      } else {
        pass_on([&](Slot& before, Message, Message old_prior, Message prior) HWY_ATTR {
          if (is_first) return before.set(old_prior);
          changes = hn::Or(changes, hn::VecFromMask(Shorts(), hn::Ne(before.get(), prior)));
        });
      }
    }
    return negative_places(Shorts(), changes);
  }

  // Turns what a walk has learnt into the next one's priors. It calls `watch(before, llr, old_prior, prior)` for each
  // bit.
  template <class Watch>
  HWY_INLINE void pass_on(const Watch& watch) const {
    const Message shrinking = every(rule_.shrinking);
    const size_t outputs = walks_[0].encoder.outputs();
    const size_t* const systematic = &walks_[0].places[walks_[0].encoder.message_stream()];
    const Slot* const inputs = inputs_.data();
    const Slot* const llrs = llrs_.data();
    const Slot* const given = beliefs_.has_priors ? given_.data() : nullptr;
    Slot* const priors = priors_.data();
    Slot* const before = before_.data();
    for (size_t i = 0, k = k_; i < k; ++i) {
      const Message llr = llrs[i].get();
      const Message old_prior = priors[i].get();
      const Message news = hn::SaturatedSub(llr, hn::Add(old_prior, inputs[systematic[i * outputs]].get()));
      Message scaled = hn::Sub(news, hn::MulFixedPoint15(news, shrinking));
      if (given != nullptr) scaled = hn::SaturatedAdd(scaled, given[i].get());
      const Message prior = hn::Max(hn::Min(scaled, every(Rounding::kCertain)), every(-Rounding::kCertain));
      priors[i].set(prior);
      watch(before[i], llr, old_prior, prior);
    }
  }

  // Sums over the states in which the path may start, likeliest first, until the rest cannot matter or 64 are in.
  void weigh_every_start(uint32_t places) const {
    const auto margin = static_cast<int64_t>(Rounding::kStepsOfAnLlr * (is_soft() ? 96 : kMaxLog ? 0 : 8));
    bound_starts();
    std::array<int64_t, kWords> floor{};
    std::array<int64_t, kWords> enough{};
    std::array<size_t, kWords> states{};
    for_each_place(places, [&](size_t place) { floor[place] = starts_.bound(place, starts_.best(place)); });
    enough.fill(INT64_MAX);
    for (Slot& sum : sums_) sum.set(every(kImpossible));
    for (std::array<size_t, kWords> summed{};;) {
      uint32_t alone = 0;
      for_each_place(places, [&](size_t place) {
        states[place] = starts_.best(place);
        if (starts_.bound(place, states[place]) >= enough[place] || summed[place] == 64) {
          places ^= 1U << place;
        } else if (starts_.narrow(place, states[place], enough[place], passes_.first())) {
          alone |= 1U << place;
        }
      });
      if (places == 0) break;
      const Spent spent = passes_.go_forward(walks_[0], priors_.data());
      for_each_place(places, [&](size_t place) {
        starts_.learn(place, passes_.first().data(), passes_.last().data(), spent.words[place]);
      });
      Slot share{};
      for_each_place(alone, [&](size_t place) {
        const int64_t cost = spent.words[place] + passes_.last()[states[place]].words[place];
        enough[place] = std::min(enough[place], cost + margin);
        share.words[place] =
            static_cast<int16_t>(std::clamp<int64_t>(cost - floor[place], -Rounding::kCertain, kImpossible));
        starts_.retire(place, states[place]);
        start_in(states[place], place, passes_.ends());
        ++summed[place];
      });
      if (alone == 0) continue;
      passes_.go_back(walks_[0], priors_.data(), llrs_.data(), of_word());
      add_to_sums(alone, share.get());
    }
    for (size_t i = 0; i < llrs_.size(); ++i)
      llrs_[i].set(hn::SaturatedSub(sums_[2 * i + 1].get(), sums_[2 * i].get()));
  }

  void bound_starts() const {
    std::ranges::fill(passes_.last(), Slot{});
    for (uint32_t pass = 0; pass < Starts::kOpenPasses; ++pass) {
      std::ranges::copy(passes_.last(), passes_.first().begin());
      const Spent spent = passes_.go_forward(walks_[0], priors_.data());
      for (size_t place = 0; place < kWords; ++place) {
        if (pass == 0) starts_.reset(place);
        starts_.learn(place, passes_.first().data(), passes_.last().data(), spent.words[place]);
      }
    }
  }

  // The cost of one start, split between a bit's two values as its LLR says.
  void add_to_sums(uint32_t places, Message cost) const {
    const auto counts = hn::MaskFromVec(ones_at(places));
    for (size_t i = 0; i < sums_.size(); ++i) {
      const Message llr = i % 2 == 0 ? llrs_[i / 2].get() : hn::SaturatedSub(every(0), llrs_[i / 2].get());
      const Message sum = either<kMaxLog>(sums_[i].get(), hn::SaturatedSub(cost, either<kMaxLog>(every(0), llr)));
      sums_[i].set(hn::IfThenElse(counts, sum, sums_[i].get()));
    }
  }

  std::span<const Walk> walks_;
  const TrellisRule& rule_;
  TrellisBeliefs& beliefs_;
  size_t k_;
  std::span<Slot> inputs_;
  int largest_input_ = 0;
  std::span<Slot> given_;   // the caller's priors
  std::span<Slot> priors_;  // those, and what the other walk has learnt
  std::span<Slot> before_;  // what an iteration's outcome is compared with
  std::span<Slot> llrs_;    // of the message, and then of the word
  std::span<Slot> sums_;
  Posteriors<kMaxLog> passes_;
  Starts starts_;
  Decisions decisions_;
};

void weigh_paths_kernel(std::span<const Walk> walks, const TrellisRule& rule, const QueuedValues& llrs,
                        const Row& lanes, TrellisBeliefs& beliefs) {
  Scratch scratch;
  const Rounding rounding = rounding_for(walks[0]);
  Queue queue(rounding, llrs, lanes, scratch);
  const size_t n = llrs.size() - (beliefs.has_priors ? 1 + walks[0].k() : 0);
  if (rule.max_log) return Turns<true>(walks, rule, n, beliefs, scratch).run(queue, lanes);
  Turns<false>(walks, rule, n, beliefs, scratch).run(queue, lanes);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(weigh_paths_kernel);

void weigh_paths(std::span<const Walk> walks, const TrellisRule& rule, const QueuedValues& llrs, const Row& lanes,
                 TrellisBeliefs& beliefs) {
  HWY_DYNAMIC_DISPATCH(weigh_paths_kernel)(walks, rule, llrs, lanes, beliefs);
}

}  // namespace fecsim
#endif
