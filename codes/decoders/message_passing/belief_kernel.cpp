#include "codes/decoders/message_passing/belief_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/message_passing/belief_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/message_passing/check_rules-inl.hpp"
#include "codes/simd/queue-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

HWY_INLINE Message clipped(Message value, Message most) { return hn::Max(hn::Min(value, most), hn::Neg(most)); }

// The edges of one check. Layered decoding reads and writes the same totals, and flooding builds the next ones afresh.
template <bool kFlooding, bool kClips>
struct Edges {
  const uint32_t* columns;
  Slot* messages;
  const Slot* totals;
  Slot* next_totals;
  Message fresh;  // set where a word is new, and the messages are another's
  Message most_total;

  HWY_INLINE Message in(size_t j) const {
    return hn::SaturatedSub(totals[columns[j]].get(), hn::AndNot(fresh, messages[j].get()));
  }
  HWY_INLINE void out(size_t j, Message input, Message message) const {
    messages[j].set(message);
    Slot& total = next_totals[columns[j]];
    const Message sum = hn::SaturatedAdd(kFlooding ? total.get() : input, message);
    total.set(kClips ? clipped(sum, most_total) : sum);
  }
};

// A check of low degree keeps its inputs in registers. Returns whether the degree is low.
template <size_t kDegree, class Rule, class Edges>
HWY_INLINE bool update_unrolled(const Rule& rule, const Edges& edges, size_t degree) {
  if (degree == kDegree) {
    Slot room[2 * kDegree];
    rule.update(edges, kDegree, room);
    return true;
  }
  if constexpr (kDegree > 4) return update_unrolled<kDegree - 1>(rule, edges, degree);
  return false;
}

class Vectorful {
 public:
  Vectorful(const SparseMatrix& checks, const MessageRule& rule, GraphBeliefs& beliefs, Scratch& scratch)
      : checks_(checks), rule_(rule), beliefs_(beliefs), decisions_(checks.columns(), scratch) {
    const size_t n = checks.columns();
    size_t widest = 0;
    for (size_t row = 0; row < checks.rows(); ++row) widest = std::max(widest, checks[row].size());
    messages_ = zero_slots(checks.ones(), scratch);
    totals_ = zero_slots(n, scratch);
    inputs_ = rule.flooding || is_soft() || beliefs.resumes ? zero_slots(n, scratch) : totals_;
    next_totals_ = rule.flooding ? zero_slots(n, scratch) : totals_;
    room_ = scratch.array<Slot>(2 * widest);
    gathered_ = scratch.array<int32_t>(is_soft() && beliefs.ends_early ? n * kLanes : 0);
    signs_ = scratch.array<uint32_t>(totals_.size_bytes() > 1 << 18 ? n : 0);
  }

  // With `kClips` each check clips the totals that it writes. Flooding clips whole sums instead.
  template <class Rule, bool kFlooding, bool kClips = false>
  void run(Queue& queue) {
    const bool runs_on = !rule_.stops_early || (is_soft() && beliefs_.messages.empty() && !beliefs_.ends_early);
    for (uint32_t busy = 0;;) {
      const uint32_t fresh = queue.fill(kAllPlaces & ~busy, inputs_);
      if ((busy |= fresh) == 0) return;
      check_for_stop();
      iterate<Rule, kFlooding, kClips>(beliefs_.resumes && !beliefs_.messages.empty() ? resume(Places(queue, fresh))
                                                                                      : fresh);
      if (kFlooding) clip_totals();
      if (beliefs_.recorder != nullptr) record(queue, busy);
      if (!beliefs_.sums.empty()) add_to_sums(queue, busy);
      const uint32_t unsatisfied = unsatisfied_places(busy);
      const uint32_t ended =
          end_iteration(queue, busy, runs_on ? busy : unsatisfied, rule_.iterations, beliefs_.iterations);
      if (ended != 0) decisions_.note_signs(totals_.data());
      for_each_place(ended, [&](size_t place) {
        const size_t lane = queue.lane_at(place);
        decisions_.keep(place, lane);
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
  bool is_soft() const { return !beliefs_.extrinsic.empty(); }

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
    Slot* const room = room_.data();
    const Message most_total = every(rule_.most_total.value_or(0));
    Edges<kFlooding, kClips> edges{checks_.entries().data(), messages_.data(), totals, next_totals, fresh, most_total};
    const std::span<const uint32_t> starts = checks_.starts();
    for (size_t row = 0; row + 1 < starts.size(); ++row) {
      const size_t degree = starts[row + 1] - starts[row];
      if (kFlooding || !Rule::kIsBrief || !update_unrolled<8>(rule, edges, degree)) rule.update(edges, degree, room);
      edges.columns += degree;
      edges.messages += degree;
    }
    std::swap(totals_, next_totals_);
  }

  // Totals that outgrow the nearer caches are read once, for their signs.
  HWY_NOINLINE uint32_t unsatisfied_places(uint32_t busy) const {
    const Slot* const totals = totals_.data();
    if (signs_.empty()) {
      return unsatisfied(
          ones_at(~busy), [&](size_t column) HWY_ATTR { return totals[column].get(); },
          [](Message signs) HWY_ATTR { return negative_places(Shorts(), signs); });
    }
    uint32_t* const signs = signs_.data();
    for (size_t i = 0, n = signs_.size(); i < n; ++i) signs[i] = negative_places(Shorts(), totals[i].get());
    return unsatisfied(
        kAllPlaces & ~busy, [&](size_t column) { return signs[column]; }, [](uint32_t places) { return places; });
  }

  // It adds to `found`, and looks no further once that has every place.
  template <class Signs>
  HWY_INLINE uint32_t unsatisfied(Signs found, const auto& signs_at, const auto& places_of) const {
    const size_t rows = beliefs_.part ? beliefs_.part->rows_to_hold : checks_.rows();
    const std::span<const uint32_t> starts = checks_.starts().first(rows + 1);
    const uint32_t* const entries = checks_.entries().data();
    for (size_t row = 0; row + 1 < starts.size(); ++row) {
      Signs syndrome{};
      const uint32_t* entry = entries + starts[row];
      const uint32_t* const end = entries + starts[row + 1];
      for (; end - entry >= 2; entry += 2) syndrome = syndrome ^ signs_at(entry[0]) ^ signs_at(entry[1]);
      if (entry != end) syndrome = syndrome ^ signs_at(*entry);
      found = found | syndrome;
      if (row % 64 == 63 && places_of(found) == kAllPlaces) break;
    }
    return places_of(found);
  }

  const SparseMatrix& checks_;
  const MessageRule& rule_;
  GraphBeliefs& beliefs_;
  Decisions decisions_;
  std::span<Slot> messages_;  // from the checks, by edge
  std::span<Slot> inputs_;
  std::span<Slot> totals_;
  std::span<Slot> next_totals_;
  std::span<Slot> room_;
  std::span<uint32_t> signs_;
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
