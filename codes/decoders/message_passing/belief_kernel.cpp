#include "codes/decoders/message_passing/belief_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/message_passing/belief_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/message_passing/check_rules-inl.hpp"
#include "codes/decoders/message_passing/signs-inl.hpp"
#include "codes/simd/queue-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

class Vectorful {
 public:
  Vectorful(const SparseMatrix& checks, const MessageRule& rule, GraphBeliefs& beliefs, Scratch& scratch)
      : checks_(checks),
        rule_(rule),
        beliefs_(beliefs),
        decisions_(checks.columns(), scratch),
        signs_(checks.columns(), scratch) {
    const size_t n = checks.columns();
    runs_ = runs_of(checks, scratch);
    offsets_ = offsets_of(checks, scratch);
    if (rule.kind == MessageRule::Kind::sum_product && !rule.flooding) gaps_ = gaps_before(checks, scratch);
    messages_ = zero_slots(checks.ones(), scratch);
    totals_ = zero_slots(n, scratch);
    inputs_ = rule.flooding || is_soft() || beliefs.resumes ? zero_slots(n, scratch) : totals_;
    next_totals_ = rule.flooding ? zero_slots(n, scratch) : totals_;
    room_ = scratch.array<Slot>(rule.kind == MessageRule::Kind::sum_product ? SumProduct::kRoomOfAnEdge * most_edges()
                                                                            : most_edges());
    gathered_ = scratch.array<int32_t>(is_soft() && beliefs.ends_early ? n * kLanes : 0);
  }

  // With `kClips` each check clips the totals that it writes. Flooding clips whole sums instead.
  template <class Rule, bool kFlooding, bool kClips = false>
  void run(Queue& queue) {
    const bool runs_on = !rule_.stops_early || (is_soft() && beliefs_.messages.empty() && !beliefs_.ends_early);
    const size_t rows_to_hold = beliefs_.part ? beliefs_.part->rows_to_hold : checks_.rows();
    for (uint32_t busy = 0;;) {
      const uint32_t fresh = queue.fill(kAllPlaces & ~busy, inputs_);
      if ((busy |= fresh) == 0) return;
      check_for_stop();
      iterate<Rule, kFlooding, kClips>(beliefs_.resumes && !beliefs_.messages.empty() ? resume(Places(queue, fresh))
                                                                                      : fresh);
      if (kFlooding) clip_totals();
      if (beliefs_.recorder != nullptr) record(queue, busy);
      if (!beliefs_.sums.empty()) add_to_sums(queue, busy);
      signs_.note(totals_);
      const uint32_t unsatisfied = signs_.failing(checks_, runs_, rows_to_hold, kAllPlaces & ~busy);
      const uint32_t ended =
          end_iteration(queue, busy, runs_on ? busy : unsatisfied, rule_.iterations, beliefs_.iterations);
      for_each_place(ended, [&](size_t place) {
        const size_t lane = queue.lane_at(place);
        keep_bits(place, lane);
        beliefs_.unsatisfied.set(lane, (unsatisfied >> place & 1) != 0);
      });
      if (is_soft() || beliefs_.part) hand_back(Places(queue, ended));
      busy ^= ended;
    }
  }

  void write_bits(const Row& lanes) const { decisions_.write(lanes, beliefs_.bits); }

  HWY_NOINLINE void write_gathered() const {
    constexpr size_t kGroup = Queue::kGroup;
    const hn::RebindToSigned<Pieces> integers;
    const hn::RebindToFloat<Pieces> floats;
    const auto steps = hn::Set(floats, rule_.steps_per_llr);
    for (size_t i = 0, n = gathered_.size() / kLanes; i < n; ++i) {
      for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
        const auto added = hn::Load(integers, &gathered_[(slot / kGroup * n + i) * kGroup + slot % kGroup]);
        hn::Store(hn::Div(hn::ConvertTo(floats, added), steps), floats, &beliefs_.extrinsic[i].slots[slot]);
      }
    }
  }

 private:
  // Checks are taken together only if their room fits in the nearest cache.
  static constexpr size_t kEdgesTogether = 128;

  bool is_soft() const { return !beliefs_.extrinsic.empty(); }

  // That a rule takes in one go.
  size_t most_edges() const {
    size_t most = kEdgesTogether;
    for (const RunOfChecks& run : runs_) most = std::max<size_t>(most, run.degree);
    return most;
  }

  HWY_NOINLINE void keep_bits(size_t place, size_t lane) const {
    decisions_.keep_bits(lane, [signs = signs_, place](size_t first) HWY_ATTR { return signs.bits_at(place, first); });
  }

  void clip_totals() const {
    if (!rule_.most_total) return;
    const Message most = every(*rule_.most_total);
    for (Slot& total : totals_) total.set(clipped(total.get(), most));
  }

  // The iteration is yet to be counted.
  HWY_NOINLINE void record(const Queue& queue, uint32_t busy) const {
    for_each_place(busy, [&](size_t place) {
      const size_t lane = queue.lane_at(place);
      const std::span<int16_t> kept = beliefs_.recorder->totals(lane, beliefs_.iterations[lane] + 1);
      for (size_t i = 0; i < kept.size(); ++i) kept[i] = totals_[i].words[place];
    });
  }

  HWY_NOINLINE void add_to_sums(const Queue& queue, uint32_t busy) const {
    for_each_place(busy, [&](size_t place) {
      float* const sums = &beliefs_.sums[queue.lane_at(place) * totals_.size()];
      for (size_t i = 0; i < totals_.size(); ++i) sums[i] += totals_[i].words[place];
    });
  }

  // A few edges at a time stay in the cache.
  template <bool kKeeps>
  HWY_INLINE void move_messages(const Places& places) const {
    constexpr size_t kEdgesAtOnce = 128;
    constexpr size_t kGroup = kSlotsOfAGroup;
    const size_t edges = messages_.size();
    const size_t room = beliefs_.part ? beliefs_.part->edges_of_room : edges;
    for (size_t first = 0; first < edges; first += kEdgesAtOnce) {
      Slot* const messages = &messages_[first];
      const size_t some = std::min(kEdgesAtOnce, edges - first);
      places.for_each_run([&](size_t place, size_t slot, auto count) HWY_ATTR {
        int16_t* const kept = reinterpret_cast<int16_t*>(beliefs_.messages.data()) +
                              (slot / kGroup * room + first) * kGroup + slot % kGroup;
#pragma GCC unroll 8
        for (size_t i = 0; i < some; ++i) {
          int16_t* const own = &messages[i].words[place];
          std::memcpy(kKeeps ? kept + i * kGroup : own, kKeeps ? own : kept + i * kGroup, 2 * count);
        }
      });
    }
  }

  // A word that ends alone would touch a cache line of every bit's LLRs, and those share few sets. So what was added to
  // its inputs is first kept beside that of its group of lanes, bit after bit.
  HWY_NOINLINE void gather_extrinsic(const Places& places) const {
    constexpr size_t kBitsAtOnce = 128;
    constexpr size_t kGroup = Queue::kGroup;
    const Slot* const totals = totals_.data();
    const Slot* const inputs = inputs_.data();
    for (size_t first = 0, n = totals_.size(); first < n; first += kBitsAtOnce) {
      const size_t end = std::min(first + kBitsAtOnce, n);
      places.for_each_run([&](size_t place, size_t slot, auto count) HWY_ATTR {
        int32_t* const kept = &gathered_[slot / kGroup * n * kGroup + slot % kGroup];
#pragma GCC unroll 4
        for (size_t i = first; i < end; ++i) {
          for (size_t j = 0; j < count; ++j)
            kept[i * kGroup + j] = totals[i].words[place + j] - inputs[i].words[place + j];
        }
      });
    }
  }

  HWY_NOINLINE void hand_back(const Places& places) const {
    gathered_.empty() ? write_extrinsic(totals_.data(), inputs_.data(), places, rule_.steps_per_llr, beliefs_.extrinsic)
                      : gather_extrinsic(places);
    if (beliefs_.messages.empty()) return;
    move_messages<true>(places);
  }

  // Gives new words the messages that they ended with, and the totals of those and their new inputs. None is then
  // fresh.
  HWY_NOINLINE uint32_t resume(const Places& places) {
    if (places.all() == 0) return 0;
    move_messages<false>(places);
    const Message fresh = ones_at(places.all());
    for (size_t i = 0; i < totals_.size(); ++i)
      totals_[i].set(hn::Or(hn::And(fresh, inputs_[i].get()), hn::AndNot(fresh, totals_[i].get())));
    const uint32_t* column = checks_.entries().data();
    for (const Slot& message : messages_) {
      Slot& total = totals_[*column++];
      total.set(hn::SaturatedAdd(total.get(), hn::And(fresh, message.get())));
    }
    clip_totals();
    return 0;
  }

  template <class Rule, bool kFlooding, bool kClips>
  HWY_NOINLINE void iterate(uint32_t fresh_places) {
    const Message fresh = ones_at(fresh_places);
    const std::span<Slot> inputs = inputs_;
    Slot* const totals = totals_.data();
    Slot* const next_totals = next_totals_.data();
    for (size_t i = 0; inputs.data() != totals && i < inputs.size(); ++i) {
      totals[i].set(hn::Or(hn::And(fresh, inputs[i].get()), hn::AndNot(fresh, totals[i].get())));
      if (kFlooding) next_totals[i].set(inputs[i].get());
    }

    const Rule rule(rule_);
    const Message most_total = every(rule_.most_total.value_or(0));
    Edges<kFlooding, kClips> edges{offsets_.data(), messages_.data(), totals, next_totals, fresh, most_total};
    for (const RunOfChecks& run : runs_) {
      if (run.degree > 0) update<kFlooding>(rule, edges, run);
    }
    std::swap(totals_, next_totals_);
  }

  template <bool kFlooding, class Rule, class Edges>
  HWY_INLINE void update(const Rule& rule, Edges& edges, RunOfChecks run) const {
    constexpr size_t kChecks = Rule::kAtOnce;
    Slot* const room = room_.data();
    with_degree<!kFlooding && Rule::kIsBrief ? kMostUnrolled : 0>(run.degree, [&](auto degree) HWY_ATTR {
      // The inputs of a check of constant degree stay in registers.
      Slot registers[Rule::kRoomOfAnEdge * kMostUnrolled];
      for (size_t row = run.first; row < run.end; ++row, edges.advance(degree)) {
        if constexpr (kChecks > 1) {
          for (; row + kChecks <= run.end && go_together(row, kChecks, degree); row += kChecks) {
            rule.template update<kChecks>(edges, degree, room);
            edges.advance(kChecks * degree);
          }
          if (row == run.end) return;
        }
        rule.update(edges, degree, std::is_integral_v<decltype(degree)> ? room : registers);
      }
    });
  }

  // In layered decoding they must share no bit.
  HWY_INLINE bool go_together(size_t first, size_t checks, size_t degree) const {
    for (size_t i = 1; i < checks && !gaps_.empty(); ++i) {
      if (gaps_[first + i] <= i) return false;
    }
    return checks * degree <= kEdgesTogether;
  }

  const SparseMatrix& checks_;
  const MessageRule& rule_;
  GraphBeliefs& beliefs_;
  Decisions decisions_;
  Signs signs_;
  std::span<const RunOfChecks> runs_;
  std::span<const uint32_t> offsets_;
  std::span<const uint32_t> gaps_;
  std::span<Slot> messages_;  // from the checks, by edge
  std::span<Slot> inputs_;
  std::span<Slot> totals_;
  std::span<Slot> next_totals_;
  std::span<Slot> room_;
  std::span<int32_t> gathered_;
};

template <class Rule>
void run_schedule(bool flooding, Vectorful& words, Queue& queue) {
  flooding ? words.run<Rule, true>(queue) : words.run<Rule, false>(queue);
}

void message_kernel(const SparseMatrix& checks, const MessageRule& rule, const QueuedValues& llrs, const Row& lanes,
                    GraphBeliefs& beliefs) {
  using Kind = MessageRule::Kind;
  Scratch scratch;
  const Rounding rounding = rule.rounding();
  Queue queue(rounding, llrs, lanes, scratch);
  Vectorful words(checks, rule, beliefs, scratch);
  if (rule.kind == Kind::sum_product) run_schedule<SumProduct>(rule.flooding, words, queue);
  if (rule.kind == Kind::min_sum) run_schedule<LeastSize<Kind::min_sum>>(rule.flooding, words, queue);
  if (rule.most_total && !rule.flooding) {
    words.run<LeastSize<Kind::fixed_point>, false, true>(queue);
  } else if (rule.kind == Kind::fixed_point) {
    run_schedule<LeastSize<Kind::fixed_point>>(rule.flooding, words, queue);
  }
  if (rule.kind == Kind::votes) words.run<LeastSize<Kind::votes>, true>(queue);
  words.write_bits(lanes);
  words.write_gathered();
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(message_kernel);

void pass_messages(const SparseMatrix& checks, const MessageRule& rule, const QueuedValues& llrs, const Row& lanes,
                   GraphBeliefs& beliefs) {
  if (lanes.any()) HWY_DYNAMIC_DISPATCH(message_kernel)(checks, rule, llrs, lanes, beliefs);
}

}  // namespace fecsim
#endif
