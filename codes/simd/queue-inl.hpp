// Taking the words of a batch a vector at a time, and putting their bits back. See wide-inl.hpp for the guard.
#if defined(FECSIM_QUEUE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_QUEUE_INL
#undef FECSIM_QUEUE_INL
#else
#define FECSIM_QUEUE_INL
#endif

#include <utility>

#include "codes/core/scratch.hpp"
#include "codes/simd/rounding.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/shorts-inl.hpp"
#include "codes/simd/transpose.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Highway's own conversion takes three more steps, to catch values that are out of range.
HWY_INLINE auto truncated(hn::Vec<hn::RebindToFloat<Pieces>> values) {
  using Integers = hn::Vec<hn::RebindToSigned<Pieces>>;
#if HWY_TARGET == HWY_AVX3
  return Integers{_mm512_cvttps_epi32(values.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Integers{_mm256_cvttps_epi32(values.raw)};
#else
  return Integers(hn::ConvertTo(hn::RebindToSigned<Pieces>(), values));
#endif
}

// The words that wait for a place. The 16 that have the same bit of a row's pieces lie side by side, and are a group.
// They are rounded a band of groups at a time, which reads memory in longer runs, and leave by a shuffle.
class Queue {
 public:
  static constexpr size_t kGroup = PerLane<float>::kPieces;
  static constexpr uint32_t kWholeGroup = (1U << kGroup) - 1;
  static constexpr size_t kBand = 4;
  static constexpr size_t kShuffled = HWY_TARGET == HWY_AVX3 ? 16 : 8;

  Queue(const Rounding& rounding, SoftValues llrs, const Row& lanes, Scratch& scratch)
      : rounding_(rounding),
        llrs_(llrs),
        lanes_(lanes),
        stride_(kGroup * (llrs.size() + 16)),
        rounded_(scratch.array<int16_t>(kBand * stride_)) {}

  // Moves words into as many of the `free` places as it can, and returns those places.
  uint32_t fill(uint32_t free, std::span<Slot> inputs) {
    uint32_t filled = 0;
    for (size_t first = 0; first + kGroup <= kWords; first += kGroup) {
      if ((free >> first & kWholeGroup) != kWholeGroup || waiting_ != 0 || !next_group() || waiting_ != kWholeGroup)
        break;
      copy_in(first, inputs);
      filled |= std::exchange(waiting_, 0) << first;
    }
    while (free != filled && (waiting_ != 0 || next_group())) {
      const size_t first = std::countr_zero(waiting_) / kShuffled * kShuffled;
      Slot sources;
      sources.set(every(-1));
      for (; free != filled && (waiting_ >> first & ((1U << kShuffled) - 1)) != 0; waiting_ &= waiting_ - 1) {
        const size_t place = std::countr_zero(free & ~filled);
        const size_t piece = std::countr_zero(waiting_);
        sources.words[place] = static_cast<int16_t>(0x0100 + 0x0202 * (piece - first));
        lane_at_[place] = 32 * piece + group_ - 1;
        filled |= 1U << place;
      }
      shuffle_in(waiting_group() + first, sources, inputs);
    }
    return filled;
  }

  size_t lane_at(size_t place) const { return lane_at_[place]; }

 private:
  const int16_t* waiting_group() const { return &rounded_[(group_ - 1) % kBand * stride_]; }

  bool next_group() {
    for (; waiting_ == 0 && group_ < 32; ++group_) {
      for (size_t piece = 0; piece < kGroup; ++piece) waiting_ |= uint32_t{lanes_[32 * piece + group_]} << piece;
    }
    if (waiting_ != 0 && (group_ - 1) / kBand != band_) round_band(band_ = (group_ - 1) / kBand);
    return waiting_ != 0;
  }

  // To the nearest step, and halves away from zero. A NaN says nothing, and becomes 0.
  HWY_NOINLINE void round_band(size_t band) const {
    constexpr size_t kAhead = 8;
    const hn::RebindToFloat<Pieces> floats;
    const hn::Rebind<int16_t, Pieces> shorts;
    const size_t first = band * kBand * kGroup;
    const float* const steps = &rounding_.steps.slots[first];
    const auto most = hn::Set(floats, rounding_.most);
    const SoftValues llrs = llrs_;
    const size_t stride = stride_;
    int16_t* const rounded = rounded_.data();
    for (size_t i = 0; i < llrs.size(); ++i) {
      const float* const later = &llrs[std::min(i + kAhead, llrs.size() - 1)].slots[first];
      for (size_t group = 0; group < kBand; ++group) __builtin_prefetch(later + group * kGroup);
      for (size_t slot = 0; slot < kBand * kGroup; slot += kPiecesPerVector) {
        const auto llr = hn::Load(floats, &llrs[i].slots[first + slot]);
        const auto size =
            hn::Min(hn::Add(hn::Mul(hn::Abs(llr), hn::Load(floats, steps + slot)), hn::Set(floats, 0.5F)), most);
        const auto value = hn::IfThenElseZero(hn::Eq(llr, llr), hn::CopySignToAbs(size, llr));
        hn::Store(hn::DemoteTo(shorts, truncated(value)), shorts,
                  rounded + slot / kGroup * stride + i * kGroup + slot % kGroup);
      }
    }
  }

  void copy_in(size_t first_place, std::span<Slot> inputs) {
    for (size_t piece = 0; piece < std::min(kGroup, kWords); ++piece)
      lane_at_[first_place + piece] = 32 * piece + group_ - 1;
    const int16_t* rounded = waiting_group();
    for (Slot& input : inputs) {
      std::memcpy(&input.words[first_place], rounded, sizeof(int16_t) * std::min(kGroup, kWords));
      rounded += kGroup;
    }
  }

  // Each of `sources` has the indices of its word's two bytes, or -1 for a place that keeps its word.
  static void shuffle_in(const int16_t* HWY_RESTRICT rounded, const Slot& sources, std::span<Slot> inputs) {
    const Message indices = sources.get();
    const Message kept = hn::ShiftRight<15>(indices);
    for (Slot& input : inputs) {
#if HWY_TARGET == HWY_SCALAR
      const Message fresh = every(rounded[(sources.words[0] & 0xFF) / 2]);
#elif HWY_TARGET == HWY_AVX3
      const __m512i group = _mm512_castsi256_si512(hn::LoadU(hn::Half<Shorts>(), rounded).raw);
      const Message fresh = hn::AndNot(kept, Message{_mm512_permutexvar_epi16(hn::ShiftRight<1>(indices).raw, group)});
#else
      const Message fresh = hn::TableLookupBytesOr0(hn::LoadDup128(Shorts(), rounded), indices);
#endif
      input.set(hn::Or(hn::And(input.get(), kept), fresh));
      rounded += kGroup;
    }
  }

  const Rounding& rounding_;
  SoftValues llrs_;
  const Row& lanes_;
  size_t stride_;  // from one group to the next, and no power of two, which the cache would not take
  std::span<int16_t> rounded_;
  size_t band_ = SIZE_MAX;
  size_t group_ = 0;      // the next to wait
  uint32_t waiting_ = 0;  // the pieces of the last
  size_t lane_at_[kWords] = {};
};

// Counts an iteration for each busy place, and returns those that are settled or have had the `most`.
inline uint32_t end_iteration(const Queue& queue, uint32_t busy, uint32_t unsettled, uint32_t most,
                              PerLane<uint32_t>& iterations) {
  uint32_t ended = busy & ~unsettled;
  for_each_place(busy, [&](size_t place) { ended |= uint32_t{++iterations[queue.lane_at(place)] >= most} << place; });
  return ended;
}

inline std::span<Slot> zero_slots(size_t count, Scratch& scratch) {
  const std::span<Slot> slots = scratch.array<Slot>(count);
  std::ranges::fill(slots, Slot{});
  return slots;
}

// The bits of the words that have ended, 16 positions to a number.
class Decisions {
 public:
  Decisions(size_t n, Scratch& scratch)
      : n_(n), signs_(scratch.array<Slot>((n + 15) / 16)), decided_(scratch.array<Block>(signs_.size())) {
    std::ranges::fill(decided_, Block{});
  }

  HWY_NOINLINE void note_signs(const Slot* values) const {
    const Slot* const end = values + n_;
    for (Slot& signs : signs_) {
      Message bits = every(0);
      const auto shift_in = [&]() HWY_ATTR {
        bits = hn::Sub(hn::Add(bits, bits), hn::ShiftRight<15>((values++)->get()));
      };
      if (end - values >= 16) {
        for (size_t i = 0; i < 16; ++i) shift_in();
      } else {
        while (values != end) shift_in();
      }
      signs.set(bits);
    }
  }

  // Keeps the signs at one place as the bits of `lane`.
  void keep(size_t place, size_t lane) const {
    const Slot* signs = signs_.data();
    for (Block& block : decided_) block.bits[lane] = (signs++)->words[place];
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

  size_t n_;
  std::span<Slot> signs_;
  std::span<Block> decided_;
};

// Some places of a vector, with the slots of their lanes in a `PerLane`.
class Places {
 public:
  Places(const Queue& queue, uint32_t places) : all_(places) {
    for_each_place(places, [&](size_t place) {
      slots_[place] = queue.lane_at(place) % 32 * Queue::kGroup + queue.lane_at(place) / 32;
    });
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
