// Taking the words of a batch a vector at a time, and putting their bits back. See wide-inl.hpp for the guard.
#if defined(FECSIM_QUEUE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_QUEUE_INL
#undef FECSIM_QUEUE_INL
#else
#define FECSIM_QUEUE_INL
#endif

#include <utility>

#include "codes/core/scratch.hpp"
#include "codes/simd/rounding-inl.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/shorts-inl.hpp"
#include "codes/simd/transpose.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The words that wait for a place, in the order of a `PerLane`'s slots. Floats are rounded a band of slots at a time,
// which reads memory in longer runs. Words leave by a shuffle, or by a copy if they fill the vector.
template <class Integer>
class QueueOf {
 public:
  using Slot = SlotOf<Integer>;
  using Set = typename Slot::Set;
  // The slots of the words that have the same bit of a row's pieces.
  static constexpr size_t kGroup = PerLane<float>::kPieces;

  QueueOf(const Rounding& rounding, const QueuedValues& values, const Row& lanes, Scratch& scratch)
      : rounding_(rounding), floats_(values.floats), rounded_(values.rounded), lanes_(lanes) {
    if (!floats_.empty()) rounded_.rows = scratch.rows(kBand / kBundle * rounded_.stride()).data();
  }

  // Moves words into as many of the `free` places as it can, and returns those places.
  Set fill(Set free, std::span<Slot> inputs) {
    Set filled = 0;
    while (free != filled && (waiting_ != 0 || next_band())) {
      const size_t first = std::countr_zero(waiting_) / kShuffled * kShuffled;
      const bool is_copy = (free & ~filled) == Slot::kAll && first % Slot::kPlaces == 0 &&
                           (waiting_ >> first & Slot::kAll) == Slot::kAll;
      const uint64_t within = is_copy ? Slot::kAll : (uint64_t{1} << kShuffled) - 1;
      Slot sources;
      sources.set(hn::Set(Tag(), -1));
      for (; free != filled && (waiting_ >> first & within) != 0; waiting_ &= waiting_ - 1) {
        const size_t place = std::countr_zero(free & ~filled);
        const size_t source = std::countr_zero(waiting_) - first;
        sources.words[place] = static_cast<Integer>(sizeof(Integer) == 1 ? source : 0x0100 + 0x0202 * source);
        slot_at_[place] = end_ - kBand + first + source;
        filled |= Set{1} << place;
      }
      const size_t slot = (floats_.empty() ? end_ - kBand : 0) + first;
      const Integer* const from = reinterpret_cast<const Integer*>(rounded_.bundle(slot / kBundle)) + slot % kBundle;
      is_copy ? copy_in(from, inputs) : shuffle_in(from, sources, inputs);
    }
    return filled;
  }

  size_t slot_at(size_t place) const { return slot_at_[place]; }
  size_t lane_at(size_t place) const { return lane_of(slot_at_[place]); }

 private:
  using Tag = typename Slot::Tag;
  static constexpr size_t kBand = 64;
  static constexpr size_t kBundle = sizeof(Row) / sizeof(Integer);
  static constexpr bool kPermutes = HWY_TARGET == HWY_AVX3 && sizeof(Integer) == 2;
  static constexpr size_t kShuffled = kPermutes ? kBundle : std::min(16 / sizeof(Integer), Slot::kPlaces);

  static size_t lane_of(size_t slot) { return slot % kGroup * 32 + slot / kGroup; }

  bool next_band() {
    for (; waiting_ == 0 && end_ < kLanes; end_ += kBand) {
      for (size_t i = 0; i < kBand; ++i) waiting_ |= uint64_t{lanes_[lane_of(end_ + i)]} << i;
    }
    if (waiting_ != 0 && !floats_.empty()) round_band(end_ - kBand);
    return waiting_ != 0;
  }

  // A NaN says nothing, and becomes 0.
  HWY_NOINLINE void round_band(size_t first) const {
    constexpr size_t kAhead = 8;
    const auto most = constant(rounding_.most);
    const PerLane<float>& steps = rounding_.steps;
    const SoftValues floats = floats_;
    const RoundedValues rounded = rounded_;
    for (size_t i = 0; i < floats.size(); ++i) {
      const float* const later = &floats[std::min(i + kAhead, floats.size() - 1)].slots[first];
      for (size_t slot = 0; slot < kBand; slot += kGroup) __builtin_prefetch(later + slot);
#pragma GCC unroll 4
      for (size_t slot = 0; slot < kBand; slot += kPiecesPerVector) {
        const auto values = at(floats[i], first + slot);
        store_rounded<Integer>(hn::IfThenElseZero(hn::Eq(values, values), values), at(steps, first + slot), most,
                               rounded.rows + i, rounded.stride(), slot);
      }
    }
  }

  static void copy_in(const Integer* HWY_RESTRICT from, std::span<Slot> inputs) {
    for (Slot& input : inputs) {
      input.set(hn::Load(Tag(), from));
      from += kBundle;
    }
  }

  // Each of `sources` has the indices of its word's bytes, or -1 for a place that keeps its word.
  static void shuffle_in([[maybe_unused]] const Integer* HWY_RESTRICT from, [[maybe_unused]] const Slot& sources,
                         [[maybe_unused]] std::span<Slot> inputs) {
#if HWY_TARGET != HWY_SCALAR
    const auto indices = sources.get();
    const auto kept = hn::Lt(indices, hn::Zero(Tag()));
    for (Slot& input : inputs) {
      input.set(hn::IfThenElse(kept, input.get(), shuffled(from, indices)));
      from += kBundle;
    }
  }

  static HWY_INLINE hn::Vec<Tag> shuffled(const Integer* from, hn::Vec<Tag> indices) {
#if HWY_TARGET == HWY_AVX3
    if constexpr (kPermutes)
      return {_mm512_permutexvar_epi16(hn::ShiftRight<1>(indices).raw, hn::Load(Tag(), from).raw)};
#endif
    return hn::TableLookupBytesOr0(hn::LoadDup128(Tag(), from), indices);
#endif
  }

  const Rounding& rounding_;
  SoftValues floats_;
  RoundedValues rounded_;  // all of them, or the last band of the floats
  const Row& lanes_;
  size_t end_ = 0;        // of the last band
  uint64_t waiting_ = 0;  // in that
  size_t slot_at_[Slot::kPlaces] = {};
};

using Queue = QueueOf<int16_t>;

// Counts an iteration for each busy place, and returns those that are settled or have had the `most`.
template <class Integer, class Set = typename QueueOf<Integer>::Set>
Set end_iteration(const QueueOf<Integer>& queue, Set busy, Set unsettled, uint32_t most,
                  PerLane<uint32_t>& iterations) {
  Set ended = busy & ~unsettled;
  for_each_place(busy, [&](size_t place) { ended |= Set{++iterations.slots[queue.slot_at(place)] >= most} << place; });
  return ended;
}

template <class Integer = int16_t>
std::span<SlotOf<Integer>> zero_slots(size_t count, Scratch& scratch) {
  const std::span<SlotOf<Integer>> slots = scratch.array<SlotOf<Integer>>(count);
  std::ranges::fill(slots, SlotOf<Integer>{});
  return slots;
}

// The bits of the words that have ended, 16 positions to a number.
template <class Integer>
class DecisionsOf {
 public:
  using Slot = SlotOf<Integer>;

  DecisionsOf(size_t n, Scratch& scratch)
      : n_(n), decided_(scratch.array<Block>((n + 15) / 16)), signs_(scratch.array<Slot>(kHalves * decided_.size())) {
    std::ranges::fill(decided_, Block{});
  }

  HWY_NOINLINE void note_signs(const Slot* values) const {
    constexpr size_t kBits = 16 / kHalves;
    Slot* signs = signs_.data();
    for (size_t i = n_ / 16 * kHalves; i > 0; --i, values += kBits) (signs++)->set(signs_of(values, kBits));
    // The last number has its bits at the low end.
    for (size_t left = n_ % 16, halves = left > 0 ? kHalves : 0; halves-- > 0;) {
      const size_t count = left - std::min(left, halves * kBits);
      (signs++)->set(signs_of(values, count));
      values += count;
      left -= count;
    }
  }

  // Keeps the signs at one place as the bits of `lane`.
  void keep(size_t place, size_t lane) const {
    const Slot* signs = signs_.data();
    for (Block& block : decided_) {
      const auto low = static_cast<std::make_unsigned_t<Integer>>(signs[kHalves - 1].words[place]);
      block.bits[lane] = kHalves == 1 ? low : static_cast<uint8_t>(signs->words[place]) << 8 | low;
      signs += kHalves;
    }
  }

  // Or, with no signs noted: `bits_from(first)` gives 16 of them, the first on top. Those past the end are dropped.
  template <class Bits>
  HWY_INLINE void keep_bits(size_t lane, const Bits& bits_from) const {
    Block* block = decided_.data();
    size_t first = 0;
    for (const size_t n = n_; first + 16 <= n; first += 16) (block++)->bits[lane] = bits_from(first);
    if (first < n_) block->bits[lane] = bits_from(first) >> (first + 16 - n_);
  }

  void write(const Row& lanes, Rows bits) const {
    Row room[16];
    for (size_t first = 0; first < n_; first += 16) {
      const Rows rows(room, std::min<size_t>(16, n_ - first));
      values_to_rows(decided_[first / 16].bits, rows);
      copy_lanes(lanes, rows, bits.subspan(first, rows.size()));
    }
  }

 private:
  struct Block {
    ShortPerLane bits;
    Row gap;  // spreads a lane over the cache's sets
  };

  static constexpr size_t kHalves = 2 / sizeof(Integer);

  static HWY_INLINE auto signs_of(const Slot* values, size_t count) {
    const typename Slot::Tag tag;
    auto bits = hn::Zero(tag);
    for (size_t i = 0; i < count; ++i) bits = hn::Sub(hn::Add(bits, bits), hn::BroadcastSignBit(values[i].get()));
    return bits;
  }

  size_t n_;
  std::span<Block> decided_;
  std::span<Slot> signs_;
};

using Decisions = DecisionsOf<int16_t>;

// Some places of a vector, with the slots of their lanes in a `PerLane`.
class Places {
 public:
  Places(const Queue& queue, uint32_t places) : all_(places) {
    for_each_place(places, [&](size_t place) { slots_[place] = queue.slot_at(place); });
  }

  uint32_t all() const { return all_; }

  // Calls `visit(place, slot, count)`, with a constant count. Words that came in as a group and end together are one
  // run.
  template <class Visit>
  HWY_INLINE void for_each_run(const Visit& visit) const {
    constexpr size_t kRun = std::min(Queue::kGroup, kWords);
    uint32_t alone = all_;
    for (size_t first = 0; first < kWords; first += kRun) {
      bool is_run = slots_[first] % kRun == 0;
      for (size_t i = 0; i < kRun; ++i)
        is_run = is_run && (all_ >> (first + i) & 1) != 0 && slots_[first + i] == slots_[first] + i;
      if (!is_run) continue;
      visit(first, slots_[first], std::integral_constant<size_t, kRun>());
      alone ^= ((1U << kRun) - 1) << first;
    }
    for_each_place(alone,
                   [&](size_t place) HWY_ATTR { visit(place, slots_[place], std::integral_constant<size_t, 1>()); });
  }

 private:
  uint32_t all_;
  size_t slots_[kWords] = {};
};

// What the decoder added to each input. A few bits at a time, whose values then stay in the cache for every word.
inline void write_extrinsic(const Slot* totals, const Slot* inputs, const Places& places, float steps_per_llr,
                            SoftValues llrs) {
  constexpr size_t kBitsAtOnce = 16;
  for (size_t first = 0; first < llrs.size() && places.all() != 0; first += kBitsAtOnce) {
    const size_t end = std::min(first + kBitsAtOnce, llrs.size());
    places.for_each_run([&](size_t place, size_t slot, auto count) HWY_ATTR {
      for (size_t i = first; i < end; ++i) {
        __builtin_prefetch(&llrs[std::min(i + kBitsAtOnce, llrs.size() - 1)].slots[slot], 1, 2);
        for (size_t j = 0; j < count; ++j)
          llrs[i].slots[slot + j] =
              static_cast<float>(totals[i].words[place + j] - inputs[i].words[place + j]) / steps_per_llr;
      }
    });
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
