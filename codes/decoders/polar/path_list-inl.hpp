// Successive cancellation with a list, of a few words at once. See wide-inl.hpp for the guard.
#if defined(FECSIM_PATH_LIST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_PATH_LIST_INL
#undef FECSIM_PATH_LIST_INL
#else
#define FECSIM_PATH_LIST_INL
#endif

#include "codes/core/scratch.hpp"
#include "codes/decoders/polar/halves-inl.hpp"
#include "codes/decoders/polar/path_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// No path is ever copied: a node tells its parent where each of its paths came from, and the parent looks there for the
// rows that it still needs. A word that is taken through a node for its neighbour's sake comes out as it would alone.
// The rows of a short list are one block.
template <class Integer, bool kIsShort>
class PathList {
 public:
  using Steps = Halves<Integer>;
  using Unsigned = typename Steps::Unsigned;
  using Lanes = PathLanes<Unsigned>;
  using Llrs = typename Steps::Llrs;
  using Block = typename Lanes::Block;

  PathList(const PolarTree& tree, Widths widths, size_t list, Scratch& scratch)
      : tree_(tree),
        widths_(widths),
        list_(list),
        blocks_((list + Lanes::kPaths - 1) / Lanes::kPaths),
        llrs_(scratch.array<Llrs>(2 * tree.n() * blocks_).data()),
        bits_(rows(Steps::room_for_bits(tree.n()), scratch)),
        origins_(rows(std::bit_width(tree.n()), scratch)),
        costs_(rows(1, scratch)),
        rivals_(rows(1, scratch)),
        registers_(rows(1, scratch)),
        spare_(rows(1, scratch)) {}

  size_t blocks() const { return kIsShort ? 1 : blocks_; }
  const Block* bits() const { return bits_; }
  const Block* costs() const { return costs_; }

  // Decodes the words at the places from `first` on.
  void decode(std::span<const Llrs> inputs, size_t first) const {
    Llrs* root = llrs_;
    for (const Llrs& input : inputs) {
      const Entries llr = Lanes::spread(reinterpret_cast<const Block&>(input), first);
      for (size_t b = 0; b < blocks(); ++b) (root++)->set(hn::BitCast(typename Steps::Tag(), llr));
    }
    for (size_t b = 0; b < blocks(); ++b) {
      costs_[b].set(hn::IfThenZeroElse(hn::Eq(Lanes::numbers(b), all(0)), dead()));
      registers_[b].set(all(0));
    }
    decode_node(1, tree_.n(), llrs_, bits_, origins_);
  }

 private:
  using Node = PolarTree::Node;
  using Tag = typename Lanes::Tag;
  using Entries = typename Lanes::Entries;
  static constexpr size_t kUnrolled = kIsShort ? 4 : 0;
  static constexpr bool kHoldsRegisters = sizeof(Unsigned) == sizeof(Precoder::taps);

  Block* rows(size_t count, Scratch& scratch) const { return scratch.array<Block>(count * blocks_).data(); }
  static HWY_INLINE Entries all(size_t value) { return Lanes::all(value); }
  HWY_INLINE Entries dead() const { return all(widths_.most_cost); }
  bool is_precoded() const { return kHoldsRegisters && tree_.is_precoded(); }

  // If a node's paths are not those that it was given, it writes their `origins` and returns true.
  HWY_NOINLINE bool decode_node(size_t node, size_t size, Llrs* llrs, Block* bits, Block* origins) const {
    if constexpr (kUnrolled > 0) {
      if (size == kUnrolled) return visit<kUnrolled>(node, size, llrs, bits, origins);
    }
    return visit<0>(node, size, llrs, bits, origins);
  }

  // `kSize` is the size, or 0 if the compiler is not to know it.
  template <size_t kSize>
  HWY_INLINE bool visit(size_t node, size_t size, Llrs* llrs, Block* bits, Block* origins) const {
    const Node kind = tree_.nodes[node];
    const bool is_contested = kind == Node::free && choose(size, llrs, bits);
    if (kind == Node::frozen) freeze(node, size, llrs, bits);
    if constexpr (kSize != 1) {
      if (size > 1)
        return (kind == Node::mixed || is_contested) && split<kSize / 2>(node, size / 2, llrs, bits, origins);
    }
    if (is_contested) fork(bits, origins);
    if (is_precoded()) precode(node, bits);
    return is_contested;
  }

  template <size_t kSize>
  HWY_INLINE bool descend(size_t node, size_t size, Llrs* llrs, Block* bits, Block* origins) const {
    if constexpr (kSize > 0) {
      return visit<kSize>(node, kSize, llrs, bits, origins);
    } else {
      return decode_node(node, size, llrs, bits, origins);
    }
  }

  template <size_t kHalf>
  HWY_INLINE bool split(size_t node, size_t half, Llrs* llrs, Block* bits, Block* origins) const {
    const size_t width = blocks();
    const size_t packs = Steps::packs_of(half);
    Llrs* const inner = llrs + 2 * half * width;
    Block* const seconds = bits + packs * width;
    Block* const later = origins + width;
#pragma GCC unroll 4
    for (size_t i = 0; i < half * width; ++i)
      inner[i].set(Steps::llr_of_sum(llrs[i].get(), llrs[half * width + i].get()));
    const bool moved = descend<kHalf>(2 * node, half, inner, bits, origins);
    for (size_t b = 0; b < width; ++b) {
      const Entries paths = moved ? origins[b].get() : Lanes::numbers(b);
      // One block is shuffled in less time than it takes to ask whether it must be.
      const auto llr = [=](size_t i) HWY_ATTR {
        const auto* row = reinterpret_cast<const Block*>(llrs + i * width);
        return hn::BitCast(typename Steps::Tag(), kIsShort || moved ? Lanes::gather(row, width, paths) : row[b].get());
      };
      Steps::llrs_given_sums(half, llr, bits + b, widths_, inner + b, width);
    }
    const bool moved_later = descend<kHalf>(2 * node + 1, half, inner, seconds, moved ? later : origins);
    if (moved_later) shuffle(moved ? later : origins, packs, bits);
    if (moved_later && moved) shuffle(later, 1, origins);
    for (size_t i = 0; i < packs * width; ++i) bits[i].set(Steps::joined(half, bits[i].get(), seconds[i].get()));
    return moved || moved_later;
  }

  HWY_INLINE void shuffle(const Block* origins, size_t count, Block* row) const {
    for (size_t i = 0; i < count; ++i, row += blocks()) {
      for (size_t b = 0; b < blocks() && !kIsShort; ++b) spare_[b].set(row[b].get());
      for (size_t b = 0; b < blocks(); ++b)
        row[b].set(Lanes::gather(kIsShort ? row : spare_, blocks(), origins[b].get()));
    }
  }

  // A path pays for each LLR that its known bits contradict. The least cost is taken off often, to keep them in range.
  HWY_INLINE void freeze(size_t node, size_t size, const Llrs* llrs, Block* bits) const {
    constexpr size_t kRun = 16;
    const typename Steps::Tag tag;
    const bool adds = is_precoded() && tree_.precoder.adds[node - tree_.n()];
    for (size_t i = 0; i < Steps::packs_of(size) * blocks(); ++i)
      bits[i].set(adds ? hn::And(registers_[i].get(), all(1)) : all(0));
    for (size_t first = 0; first < size; first += kRun) {
      for (size_t b = 0; b < blocks(); ++b) {
        const auto ones = hn::Neg(hn::BitCast(tag, bits[b].get()));
        Entries cost = costs_[b].get();
        for (size_t i = first; i < first + std::min(size, kRun); ++i) {
          const auto llr = llrs[i * blocks() + b].get();
          cost = hn::SaturatedAdd(cost, Steps::size_of(hn::And(llr, hn::BroadcastSignBit(hn::Xor(llr, ones)))));
        }
        costs_[b].set(hn::Min(cost, dead()));
      }
      const Entries best = least_of(costs_);
      for (size_t b = 0; b < blocks(); ++b) {
        const Entries cost = costs_[b].get();
        costs_[b].set(hn::IfThenElse(hn::Eq(cost, dead()), cost, hn::Sub(cost, best)));
      }
    }
  }

  // Each path follows the signs. Returns whether going bit by bit, and against a sign, might do anything else.
  HWY_INLINE bool choose(size_t size, const Llrs* llrs, Block* bits) const {
    const Entries worst = worst_of(costs_);
    auto is_open = hn::FirstN(Tag(), 0);
    for (size_t b = 0; b < blocks(); ++b) {
      const Entries weakest = Steps::follow_signs(size, llrs + b, bits + b, blocks());
      // A clipped LLR has no rival. That would come too cheap, and its weaker LLRs then pay less at frozen bits.
      const Entries rival =
          hn::IfThenElse(hn::Eq(weakest, all(widths_.most_llr)), dead(), hn::SaturatedAdd(costs_[b].get(), weakest));
      is_open = hn::Or(is_open, hn::Lt(rival, worst));
      if (size == 1) rivals_[b].set(rival);
      if (size > 1) is_open = hn::Or(is_open, hn::Eq(weakest, all(0)));
    }
    return !hn::AllFalse(Tag(), is_open);
  }

  // The best rivals take the places of the worst paths.
  HWY_NOINLINE void fork(Block* bits, Block* origins) const {
    Block own[3];  // a short list's rows, which can stay in registers
    Block* const costs = kIsShort ? &(own[0] = *costs_) : costs_;
    Block* const rivals = kIsShort ? &(own[1] = *rivals_) : rivals_;
    Block* const sources = kIsShort ? &own[2] : origins;
    for (size_t b = 0; b < blocks(); ++b) sources[b].set(Lanes::numbers(b));
    for (;;) {
      const Entries best = least_of(rivals);
      const Entries worst = worst_of(costs);
      const auto gains = hn::Lt(best, worst);
      if (hn::AllFalse(Tag(), gains)) break;
      const Entries from = first_with(rivals, best);
      const Entries to = first_with(costs, worst);
      for (size_t b = 0; b < blocks(); ++b) {
        const auto is_replaced = hn::And(gains, hn::Eq(Lanes::numbers(b), to));
        costs[b].set(hn::IfThenElse(is_replaced, best, costs[b].get()));
        sources[b].set(hn::IfThenElse(is_replaced, from, sources[b].get()));
        rivals[b].set(hn::IfThenElse(hn::Eq(Lanes::numbers(b), from), worst, rivals[b].get()));
      }
    }
    if (kIsShort) costs_->set(costs->get());
    if (kIsShort) origins->set(sources->get());
    if (is_precoded()) shuffle(origins, 1, registers_);
    shuffle(origins, 1, bits);
    for (size_t b = 0; b < blocks(); ++b)
      bits[b].set(hn::Xor(bits[b].get(), hn::IfThenZeroElse(hn::Eq(origins[b].get(), Lanes::numbers(b)), all(1))));
  }

  // Moves the registers past a leaf.
  HWY_INLINE void precode(size_t node, const Block* bits) const {
    const Precoder& precoder = tree_.precoder;
    const auto times = [](Entries bit, uint16_t taps) HWY_ATTR { return hn::And(hn::Sub(all(0), bit), all(taps)); };
    for (size_t b = 0; b < blocks(); ++b) {
      const Entries out = hn::And(registers_[b].get(), all(1));
      const Entries own = precoder.adds[node - tree_.n()] ? hn::Xor(bits[b].get(), out) : bits[b].get();
      registers_[b].set(
          hn::Xor3(hn::ShiftRight<1>(registers_[b].get()), times(own, precoder.taps), times(out, precoder.feedback)));
    }
  }

  // The entries past the list are dead, and stay so.
  HWY_INLINE Entries worst_of(const Block* costs) const {
    const size_t last = blocks() - 1;
    Entries worst = hn::IfThenZeroElse(hn::Gt(Lanes::numbers(last), all(list_ - 1)), costs[last].get());
    for (size_t b = 0; b < last; ++b) worst = hn::Max(worst, costs[b].get());
    return hn::Not(Lanes::least(hn::Not(worst)));
  }

  HWY_INLINE Entries least_of(const Block* row) const {
    Entries least = row[0].get();
    for (size_t b = 1; b < blocks(); ++b) least = hn::Min(least, row[b].get());
    return Lanes::least(least);
  }

  HWY_INLINE Entries first_with(const Block* row, Entries value) const {
    Entries first = all(kLongestList - 1);
    for (size_t b = blocks(); b-- > 0;) first = hn::IfThenElse(hn::Eq(row[b].get(), value), Lanes::numbers(b), first);
    return Lanes::least(first);
  }

  const PolarTree& tree_;
  Widths widths_;
  size_t list_;
  size_t blocks_;
  Llrs* llrs_;  // of the root, and after each node's those of its half
  Block* bits_;
  Block* origins_;  // a row for each depth
  Block* costs_;
  Block* rivals_;  // what each path would cost if it went against a leaf's LLR
  Block* registers_;
  Block* spare_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
