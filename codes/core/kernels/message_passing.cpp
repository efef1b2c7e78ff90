#include "codes/core/kernels/message_passing.hpp"

#include <cstring>

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/core/kernels/message_passing.cpp"
#include <hwy/foreach_target.h>

#include "codes/core/kernels/check_rules-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The words that wait for a place. They are rounded 16 at a time, since those of one bit of a row's 16 pieces lie side
// by side, and leave by a shuffle of 8.
class Queue {
 public:
  static constexpr size_t kGroup = PerLane<float>::kPieces;
  static constexpr size_t kShuffled = 8;

  Queue(const MessageRule& rule, SoftValues llrs, const Row& lanes, Scratch& scratch)
      : rule_(rule), llrs_(llrs), lanes_(lanes), rounded_(scratch.array<int16_t>(kGroup * llrs.size())) {}

  // Moves words into as many of the `free` places as it can, notes their lanes, and returns those places.
  uint32_t fill(uint32_t free, std::span<Slot> inputs, size_t* lane_at) {
    uint32_t filled = 0;
    while (free != filled && (waiting_ != 0 || next_group())) {
      const size_t first = std::countr_zero(waiting_) / kShuffled * kShuffled;
      Slot sources;
      sources.set(every(-1));
      for (; free != filled && (waiting_ >> first & 0xFF) != 0; waiting_ &= waiting_ - 1) {
        const size_t place = std::countr_zero(free & ~filled);
        const size_t piece = std::countr_zero(waiting_);
        sources.words[place] = static_cast<int16_t>(0x0100 + 0x0202 * (piece - first));
        lane_at[place] = 32 * piece + group_ - 1;
        filled |= 1U << place;
      }
      shuffle_in(rounded_.data() + first, sources, inputs);
    }
    return filled;
  }

 private:
  bool next_group() {
    for (; waiting_ == 0 && group_ < 32; ++group_) {
      for (size_t piece = 0; piece < kGroup; ++piece) waiting_ |= uint32_t{lanes_[32 * piece + group_]} << piece;
    }
    if (waiting_ != 0) round_group((group_ - 1) * kGroup);
    return waiting_ != 0;
  }

  // To the nearest step, and halves away from zero. A NaN says nothing, and becomes 0.
  void round_group(size_t first_slot) {
    constexpr size_t kAhead = 12;
    const hn::RebindToFloat<Pieces> floats;
    const hn::Rebind<int16_t, Pieces> shorts;
    const auto steps = hn::Set(floats, rule_.steps_per_llr);
    const auto most = hn::Set(floats, rule_.most_input);
    const SoftValues llrs = llrs_;
    int16_t* const rounded = rounded_.data();
    for (size_t i = 0; i < llrs.size(); ++i) {
      if (i + kAhead < llrs.size()) __builtin_prefetch(&llrs[i + kAhead].slots[first_slot]);
      for (size_t piece = 0; piece < kGroup; piece += kPiecesPerVector) {
        const auto llr = hn::Load(floats, &llrs[i].slots[first_slot + piece]);
        const auto size = hn::Min(hn::Add(hn::Mul(hn::Abs(llr), steps), hn::Set(floats, 0.5F)), most);
        const auto value = hn::IfThenElseZero(hn::Eq(llr, llr), hn::CopySignToAbs(size, llr));
        hn::Store(hn::DemoteTo(shorts, hn::ConvertTo(hn::RebindToSigned<Pieces>(), value)), shorts,
                  rounded + i * kGroup + piece);
      }
    }
  }

  // Each of `sources` has the indices of its word's two bytes, or -1 for a place that keeps its word.
  static void shuffle_in(const int16_t* HWY_RESTRICT rounded, const Slot& sources, std::span<Slot> inputs) {
    const Message indices = sources.get();
    const Message kept = hn::ShiftRight<15>(indices);
    for (Slot& input : inputs) {
#if HWY_TARGET == HWY_SCALAR
      const Message fresh = every(rounded[(sources.words[0] & 0xFF) / 2]);
#else
      const Message fresh = hn::TableLookupBytesOr0(hn::LoadDup128(Shorts(), rounded), indices);
#endif
      input.set(hn::Or(hn::And(input.get(), kept), fresh));
      rounded += kGroup;
    }
  }

  const MessageRule& rule_;
  SoftValues llrs_;
  const Row& lanes_;
  std::span<int16_t> rounded_;
  size_t group_ = 0;      // the next to be rounded
  uint32_t waiting_ = 0;  // the pieces of the last
};

// The edges of one check. Layered decoding reads and writes the same totals, and flooding builds the next ones afresh.
template <bool kFlooding>
struct Edges {
  const uint32_t* columns;
  Slot* messages;
  const Slot* totals;
  Slot* next_totals;
  Message fresh;  // set where a word is new, and the messages are another's

  HWY_INLINE Message in(size_t j) const {
    return hn::SaturatedSub(totals[columns[j]].get(), hn::AndNot(fresh, messages[j].get()));
  }
  HWY_INLINE void out(size_t j, Message input, Message message) const {
    messages[j].set(message);
    Slot& total = next_totals[columns[j]];
    total.set(hn::SaturatedAdd(kFlooding ? total.get() : input, message));
  }
};

class Vectorful {
 public:
  Vectorful(const SparseMatrix& checks, const MessageRule& rule, Beliefs& beliefs, Scratch& scratch)
      : checks_(checks), rule_(rule), beliefs_(beliefs), n_(checks.columns()) {
    const auto zero_slots = [&](size_t count) {
      const std::span<Slot> slots = scratch.array<Slot>(count);
      std::ranges::fill(slots, Slot{});
      return slots;
    };
    size_t widest = 0;
    for (size_t row = 0; row < checks.rows(); ++row) widest = std::max(widest, checks[row].size());
    messages_ = zero_slots(checks.ones());
    totals_ = zero_slots(n_);
    inputs_ = rule.flooding || is_soft() ? zero_slots(n_) : totals_;
    next_totals_ = rule.flooding ? zero_slots(n_) : totals_;
    room_ = scratch.array<Slot>(2 * widest);
    signs_ = scratch.array<uint32_t>(n_);
    decided_ = scratch.array<uint32_t>(Queue::kGroup * n_);
    std::ranges::fill(decided_, 0);
  }

  template <class Rule, bool kFlooding>
  void run(Queue& queue) {
    constexpr auto kAll = static_cast<uint32_t>((uint64_t{1} << kWords) - 1);
    for (uint32_t busy = 0;;) {
      const uint32_t fresh = queue.fill(kAll & ~busy, inputs_, lane_at_);
      if ((busy |= fresh) == 0) return;
      check_for_stop();
      iterate<Rule, kFlooding>(fresh);
      const uint32_t unsatisfied = unsatisfied_places();
      for (uint32_t rest = busy; rest != 0; rest &= rest - 1) {
        const size_t place = std::countr_zero(rest);
        const bool fails = (unsatisfied >> place & 1) != 0;
        if (++beliefs_.iterations[lane_at_[place]] < rule_.iterations && (fails || is_soft())) continue;
        hand_over(place, fails);
        busy ^= 1U << place;
      }
    }
  }

  void write_bits(const Row& lanes) const {
    for (size_t i = 0; i < n_; ++i) {
      Row bits;
      for (size_t limb = 0; limb < Row::kLimbs; ++limb)
        bits.limbs[limb] = decided_[2 * limb * n_ + i] | uint64_t{decided_[(2 * limb + 1) * n_ + i]} << 32;
      beliefs_.bits[i] = fecsim::select(lanes, bits, beliefs_.bits[i]);
    }
  }

 private:
  bool is_soft() const { return !beliefs_.extrinsic.empty(); }

  template <class Rule, bool kFlooding>
  HWY_NOINLINE void iterate(uint32_t fresh_places) {
    Slot flags;
    for (size_t place = 0; place < kWords; ++place) flags.words[place] = (fresh_places >> place & 1) != 0 ? -1 : 0;
    const Message fresh = flags.get();
    const std::span<Slot> inputs = inputs_;
    Slot* const totals = totals_.data();
    Slot* const next_totals = next_totals_.data();
    for (size_t i = 0; inputs.data() != totals && i < inputs.size(); ++i) {
      totals[i].set(hn::Or(hn::And(fresh, inputs[i].get()), hn::AndNot(fresh, totals[i].get())));
      if (kFlooding) next_totals[i].set(inputs[i].get());
    }

    const Rule rule(rule_);
    Slot* const room = room_.data();
    Edges<kFlooding> edges{checks_.entries().data(), messages_.data(), totals, next_totals, fresh};
    const std::span<const uint32_t> starts = checks_.starts();
    for (size_t row = 0; row + 1 < starts.size(); ++row) {
      const size_t degree = starts[row + 1] - starts[row];
      rule.update(edges, degree, room);
      edges.columns += degree;
      edges.messages += degree;
    }
    std::swap(totals_, next_totals_);
  }

  HWY_NOINLINE uint32_t unsatisfied_places() {
    uint32_t* const signs = signs_.data();
    for (uint32_t* sign = signs; const Slot& total : totals_) {
      uint8_t bytes[8] = {};
      hn::StoreMaskBits(Shorts(), hn::Lt(total.get(), every(0)), bytes);
      std::memcpy(sign++, bytes, sizeof(uint32_t));
    }
    const std::span<const uint32_t> starts = checks_.starts();
    const uint32_t* const entries = checks_.entries().data();
    uint32_t unsatisfied = 0;
    for (size_t row = 0; row + 1 < starts.size(); ++row) {
      uint32_t syndrome = 0;
      for (size_t entry = starts[row]; entry < starts[row + 1]; ++entry) syndrome ^= signs[entries[entry]];
      unsatisfied |= syndrome;
    }
    return unsatisfied;
  }

  void hand_over(size_t place, bool fails) const {
    const size_t lane = lane_at_[place];
    const size_t n = n_;
    const uint32_t* HWY_RESTRICT signs = signs_.data();
    uint32_t* HWY_RESTRICT piece = &decided_[lane / 32 * n];
    for (size_t i = 0; i < n; ++i)
      piece[i] |= (signs[i] >> static_cast<uint32_t>(place) & 1) << static_cast<uint32_t>(lane % 32);
    beliefs_.unsatisfied.set(lane, fails);
    for (size_t i = 0; i < beliefs_.extrinsic.size(); ++i)
      beliefs_.extrinsic[i][lane] =
          static_cast<float>(totals_[i].words[place] - inputs_[i].words[place]) / rule_.steps_per_llr;
  }

  const SparseMatrix& checks_;
  const MessageRule& rule_;
  Beliefs& beliefs_;
  size_t n_;
  std::span<Slot> messages_;  // from the checks, by edge
  std::span<Slot> inputs_;
  std::span<Slot> totals_;
  std::span<Slot> next_totals_;
  std::span<Slot> room_;
  std::span<uint32_t> signs_;    // by column, a bit for each place
  std::span<uint32_t> decided_;  // by piece of a row, and then by column
  size_t lane_at_[kWords] = {};
};

template <class Rule>
void run_schedule(bool flooding, Vectorful& words, Queue& queue) {
  flooding ? words.run<Rule, true>(queue) : words.run<Rule, false>(queue);
}

void message_kernel(const SparseMatrix& checks, const MessageRule& rule, SoftValues llrs, const Row& lanes,
                    Beliefs& beliefs) {
  using Kind = MessageRule::Kind;
  Scratch scratch;
  Queue queue(rule, llrs, lanes, scratch);
  Vectorful words(checks, rule, beliefs, scratch);
  if (rule.kind == Kind::sum_product) run_schedule<SumProduct>(rule.flooding, words, queue);
  if (rule.kind == Kind::min_sum) run_schedule<LeastSize<Kind::min_sum>>(rule.flooding, words, queue);
  if (rule.kind == Kind::fixed_point) run_schedule<LeastSize<Kind::fixed_point>>(rule.flooding, words, queue);
  if (rule.kind == Kind::votes) words.run<LeastSize<Kind::votes>, true>(queue);
  words.write_bits(lanes);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(message_kernel);

void pass_messages(const SparseMatrix& checks, const MessageRule& rule, SoftValues llrs, const Row& lanes,
                   Beliefs& beliefs) {
  if (lanes.any()) HWY_DYNAMIC_DISPATCH(message_kernel)(checks, rule, llrs, lanes, beliefs);
}

}  // namespace fecsim
#endif
