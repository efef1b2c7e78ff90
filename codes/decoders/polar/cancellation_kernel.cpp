#include "codes/decoders/polar/cancellation_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/polar/cancellation_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/polar/one_path-inl.hpp"
#include "codes/decoders/polar/path_list-inl.hpp"
#include "codes/simd/queue-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The packed bits of a word for each slot of a `PerLane`.
template <class Integer>
class PackedWords {
 public:
  using Steps = Halves<Integer>;
  using Unsigned = typename Steps::Unsigned;
  static constexpr size_t kStride = kLanes + sizeof(Row) / sizeof(Unsigned);  // spreads a word over the cache's sets

  PackedWords(size_t n, Scratch& scratch) : packs_(scratch.array<Unsigned>(Steps::packs_of(n) * kStride)) {
    std::ranges::fill(packs_, 0);
  }

  const Unsigned* at(size_t slot) const { return &packs_[slot]; }

  // Takes `kCount` neighbouring words, whose packs are `stride` apart, into the slots from `first` on.
  template <size_t kCount>
  void keep(const Unsigned* packs, size_t stride, size_t first) const {
    const std::span<Unsigned> kept = packs_;
    for (size_t i = first; i < kept.size(); i += kStride, packs += stride)
      std::memcpy(&kept[i], packs, kCount * sizeof(Unsigned));
  }

  void write(const Row& lanes, Rows words) const {
    constexpr size_t kAtOnce = 32;
    Row room[kAtOnce];
    for (size_t first = 0; first < words.size(); first += kAtOnce) {
      const Rows rows(room, std::min(kAtOnce, words.size() - first));
      PerLane<uint32_t> values{};
      for (size_t i = first; i < first + rows.size(); i += Steps::kPacked) {
        const Unsigned* const packs = at(i / Steps::kPacked * kStride);
        for (size_t slot = 0; slot < kLanes; ++slot)
          values.slots[slot] = values.slots[slot] << Steps::kPacked | packs[slot];
      }
      values_to_rows(values, rows);
      copy_lanes(lanes, rows, words.subspan(first, rows.size()));
    }
  }

 private:
  std::span<Unsigned> packs_;
};

// Returns how many places it filled, which are the first.
template <class Integer>
size_t take_words(const PolarTree& tree, Widths widths, QueueOf<Integer>& queue, std::span<SlotOf<Integer>> llrs) {
  using Llrs = SlotOf<Integer>;
  check_for_stop();
  const auto places = queue.fill(Llrs::kAll, llrs.first(tree.n()));
  const auto certain = hn::Set(typename Llrs::Tag(), static_cast<Integer>(widths.most_llr));
  for (const size_t position : tree.shortened) llrs[position].set(certain);
  return std::popcount(places);
}

template <class Integer, bool kClips>
void follow_one_path(const PolarTree& tree, const CancellationRule& rule, const QueuedValues& llrs, const Row& lanes,
                     Rows words) {
  using Steps = Halves<Integer>;
  constexpr size_t kPlaces = Steps::Pack::kPlaces;
  Scratch scratch;
  QueueOf<Integer> queue(rule.rounding, llrs, lanes, scratch);
  const auto inputs = scratch.array<SlotOf<Integer>>(2 * tree.n());
  std::ranges::fill(inputs.first(tree.n()), SlotOf<Integer>{});
  auto* const bits = scratch.array<typename Steps::Pack>(Steps::room_for_bits(tree.n())).data();
  const PackedWords<Integer> decided(tree.n(), scratch);
  const OnePath<Integer, kClips> path(tree, rule.widths);
  while (const size_t count = take_words(tree, rule.widths, queue, inputs)) {
    path.decode(1, tree.n(), inputs.data(), bits);
    if (count == kPlaces && queue.slot_at(count - 1) == queue.slot_at(0) + count - 1) {
      decided.template keep<kPlaces>(bits->words, kPlaces, queue.slot_at(0));
      continue;
    }
    for (size_t place = 0; place < count; ++place)
      decided.template keep<1>(bits->words + place, kPlaces, queue.slot_at(place));
  }
  decided.write(lanes, words);
}

// The lists of several words are screened together, a path in each lane.
template <class Integer>
class Finalists {
 public:
  using Lanes = PathLanes<std::make_unsigned_t<Integer>>;
  using Block = typename Lanes::Block;

  Finalists(size_t n, size_t list, const Screen& screen, Scratch& scratch)
      : list_(list),
        blocks_((list + Lanes::kPaths - 1) / Lanes::kPaths),
        screen_(screen),
        rows_(scratch.zero_rows(n)),
        candidates_(n, scratch),
        winners_(n, scratch) {}

  // Takes one word of a path list's rows, whose winner belongs in `slot`.
  void add(const Block* bits, const Block* costs, size_t word, size_t slot) {
    for (size_t b = 0; b < blocks_; ++b) {
      const size_t first = count_ * width() + b * Lanes::kPaths;
      const size_t lane = word * Lanes::kPaths;
      candidates_.template keep<Lanes::kPaths>(bits[b].words + lane, blocks_ * Block::kPlaces, first);
      std::copy_n(costs[b].words + lane, Lanes::kPaths, &costs_[first]);
    }
    slots_[count_++] = slot;
    if ((count_ + 1) * width() > kLanes) judge();
  }

  // Returns the lanes in which no path passed.
  Row write(const Row& lanes, Rows words) {
    if (count_ > 0) judge();
    winners_.write(lanes, words);
    return failed_;
  }

 private:
  size_t width() const { return blocks_ * Lanes::kPaths; }
  static size_t lane_of(size_t slot) { return slot % kPieces * 32 + slot / kPieces; }

  HWY_NOINLINE void judge() {
    candidates_.write(Row::filled(true), rows_);
    const Row passes = screen_(rows_);
    const auto rank = [&](size_t path) { return std::pair(!passes[lane_of(path)], costs_[path]); };
    for (size_t word = 0; word < count_; ++word) {
      const size_t first = word * width();
      size_t best = first;
      for (size_t path = first; path < first + list_; ++path) best = rank(path) < rank(best) ? path : best;
      winners_.template keep<1>(candidates_.at(best), PackedWords<Integer>::kStride, slots_[word]);
      failed_.set(lane_of(slots_[word]), !passes[lane_of(best)]);
    }
    count_ = 0;
  }

  Row failed_{};
  size_t list_;
  size_t blocks_;
  const Screen& screen_;
  Rows rows_;
  PackedWords<Integer> candidates_;
  PackedWords<Integer> winners_;
  size_t count_ = 0;
  std::array<size_t, kLanes / Lanes::kPaths> slots_{};
  std::array<uint16_t, kLanes> costs_{};
};

template <class Integer>
Row follow_a_list(const PolarTree& tree, const CancellationRule& rule, size_t list, const Screen& screen,
                  const QueuedValues& llrs, const Row& lanes, Rows words) {
  using Lanes = typename Finalists<Integer>::Lanes;
  Scratch scratch;
  QueueOf<Integer> queue(rule.rounding, llrs, lanes, scratch);
  const std::span<SlotOf<Integer>> inputs = zero_slots<Integer>(tree.n(), scratch);
  Finalists<Integer> finalists(tree.n(), list, screen, scratch);
  const auto decode_all = [&](const auto& paths) HWY_ATTR {
    while (const size_t count = take_words(tree, rule.widths, queue, inputs)) {
      for (size_t place = 0; place < count; ++place) {
        check_for_stop();
        if (place % Lanes::kWords == 0) paths.decode(inputs, place);
        finalists.add(paths.bits(), paths.costs(), place % Lanes::kWords, queue.slot_at(place));
      }
    }
  };
  // Without vectors a short list would be a single path, which is not worth code of its own.
  constexpr bool kHasShortLists = Lanes::kPaths > 1;
  list <= Lanes::kPaths ? decode_all(PathList<Integer, kHasShortLists>(tree, rule.widths, list, scratch))
                        : decode_all(PathList<Integer, false>(tree, rule.widths, list, scratch));
  return finalists.write(lanes, words);
}

void cancel_kernel(const PolarTree& tree, const CancellationRule& rule, const QueuedValues& llrs, const Row& lanes,
                   Rows words) {
  if (rule.widths.least_llr == INT16_MIN) return follow_one_path<int16_t, false>(tree, rule, llrs, lanes, words);
  const auto follow = rule.rounding.bytes == 1 ? follow_one_path<int8_t, true> : follow_one_path<int16_t, true>;
  follow(tree, rule, llrs, lanes, words);
}

Row list_kernel(const PolarTree& tree, const CancellationRule& rule, size_t list, const Screen& screen,
                const QueuedValues& llrs, const Row& lanes, Rows words) {
  const auto follow = rule.rounding.bytes == 1 ? follow_a_list<int8_t> : follow_a_list<int16_t>;
  return follow(tree, rule, list, screen, llrs, lanes, words);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(cancel_kernel);
HWY_EXPORT(list_kernel);

void cancel_successively(const PolarTree& tree, const CancellationRule& rule, const QueuedValues& llrs,
                         const Row& lanes, Rows words) {
  HWY_DYNAMIC_DISPATCH(cancel_kernel)(tree, rule, llrs, lanes, words);
}

Row cancel_with_list(const PolarTree& tree, const CancellationRule& rule, size_t list, const Screen& screen,
                     const QueuedValues& llrs, const Row& lanes, Rows words) {
  return lanes.any() ? HWY_DYNAMIC_DISPATCH(list_kernel)(tree, rule, list, screen, llrs, lanes, words) : Row{};
}

}  // namespace fecsim
#endif
