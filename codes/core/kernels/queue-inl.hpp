// Taking the words of a batch a vector at a time, and putting their bits back. See wide-inl.hpp for the guard.
#if defined(FECSIM_QUEUE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_QUEUE_INL
#undef FECSIM_QUEUE_INL
#else
#define FECSIM_QUEUE_INL
#endif

#include "codes/core/kernels/rounding.hpp"
#include "codes/core/kernels/shorts-inl.hpp"
#include "codes/core/scratch.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The words that wait for a place. They are rounded 16 at a time, since those of one bit of a row's 16 pieces lie side
// by side, and leave by a shuffle of 8.
class Queue {
 public:
  static constexpr size_t kGroup = PerLane<float>::kPieces;
  static constexpr size_t kShuffled = 8;

  Queue(const Rounding& rounding, SoftValues llrs, const Row& lanes, Scratch& scratch)
      : rounding_(rounding), llrs_(llrs), lanes_(lanes), rounded_(scratch.array<int16_t>(kGroup * llrs.size())) {}

  // Moves words into as many of the `free` places as it can, and returns those places.
  uint32_t fill(uint32_t free, std::span<Slot> inputs) {
    uint32_t filled = 0;
    while (free != filled && (waiting_ != 0 || next_group())) {
      const size_t first = std::countr_zero(waiting_) / kShuffled * kShuffled;
      Slot sources;
      sources.set(every(-1));
      for (; free != filled && (waiting_ >> first & 0xFF) != 0; waiting_ &= waiting_ - 1) {
        const size_t place = std::countr_zero(free & ~filled);
        const size_t piece = std::countr_zero(waiting_);
        sources.words[place] = static_cast<int16_t>(0x0100 + 0x0202 * (piece - first));
        lane_at_[place] = 32 * piece + group_ - 1;
        filled |= 1U << place;
      }
      shuffle_in(rounded_.data() + first, sources, inputs);
    }
    return filled;
  }

  size_t lane_at(size_t place) const { return lane_at_[place]; }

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
    const float* const steps = &rounding_.steps.slots[first_slot];
    const auto most = hn::Set(floats, rounding_.most);
    const SoftValues llrs = llrs_;
    int16_t* const rounded = rounded_.data();
    for (size_t i = 0; i < llrs.size(); ++i) {
      if (i + kAhead < llrs.size()) __builtin_prefetch(&llrs[i + kAhead].slots[first_slot]);
      for (size_t piece = 0; piece < kGroup; piece += kPiecesPerVector) {
        const auto llr = hn::Load(floats, &llrs[i].slots[first_slot + piece]);
        const auto size =
            hn::Min(hn::Add(hn::Mul(hn::Abs(llr), hn::Load(floats, steps + piece)), hn::Set(floats, 0.5F)), most);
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

  const Rounding& rounding_;
  SoftValues llrs_;
  const Row& lanes_;
  std::span<int16_t> rounded_;
  size_t group_ = 0;      // the next to be rounded
  uint32_t waiting_ = 0;  // the pieces of the last
  size_t lane_at_[kWords] = {};
};

inline std::span<Slot> zero_slots(size_t count, Scratch& scratch) {
  const std::span<Slot> slots = scratch.array<Slot>(count);
  std::ranges::fill(slots, Slot{});
  return slots;
}

// The bits of the words that have ended.
class Decisions {
 public:
  Decisions(size_t n, Scratch& scratch)
      : signs(scratch.array<uint32_t>(n)), decided_(scratch.array<uint32_t>(Queue::kGroup * n)) {
    std::ranges::fill(decided_, 0);
  }

  void note_signs(const Slot* values) const {
    for (uint32_t& sign : signs) sign = negative_places(Shorts(), (values++)->get());
  }

  // Keeps the signs at one place as the bits of `lane`.
  void keep(size_t place, size_t lane) const {
    const size_t n = signs.size();
    const auto from = static_cast<uint32_t>(place);
    const auto to = static_cast<uint32_t>(lane % 32);
    const uint32_t* HWY_RESTRICT source = signs.data();
    uint32_t* HWY_RESTRICT piece = decided_.data() + lane / 32 * n;
    for (size_t i = 0; i < n; ++i) piece[i] = (piece[i] & ~(1U << to)) | (source[i] >> from & 1) << to;
  }

  void write(const Row& lanes, Rows bits) const {
    const size_t n = signs.size();
    for (size_t i = 0; i < n; ++i) {
      Row row;
      for (size_t limb = 0; limb < Row::kLimbs; ++limb)
        row.limbs[limb] = decided_[2 * limb * n + i] | uint64_t{decided_[(2 * limb + 1) * n + i]} << 32;
      bits[i] = fecsim::select(lanes, row, bits[i]);
    }
  }

  std::span<uint32_t> signs;  // by position, a bit for each place

 private:
  std::span<uint32_t> decided_;  // by piece of a row, and then by position
};

// What the decoder added to each input at one place.
inline void write_extrinsic(const Slot* totals, const Slot* inputs, size_t place, float steps_per_llr, SoftValues llrs,
                            size_t lane) {
  for (size_t i = 0; i < llrs.size(); ++i)
    llrs[i][lane] = static_cast<float>(totals[i].words[place] - inputs[i].words[place]) / steps_per_llr;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
