// The paths of one word, side by side in a vector. See wide-inl.hpp for the guard.
#if defined(FECSIM_PATH_LIST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_PATH_LIST_INL
#undef FECSIM_PATH_LIST_INL
#else
#define FECSIM_PATH_LIST_INL
#endif

#include "codes/decoders/polar/cancellation_kernel.hpp"
#include "codes/simd/queue-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// What a and b say of their sum.
template <class Values>
HWY_INLINE Values llr_of_sum(Values a, Values b) {
  return hn::Max(hn::Min(a, b), hn::SaturatedSub(hn::Zero(hn::DFromV<Values>()), hn::Max(a, b)));
}

// What they say of the second, given the sum. A bit fills its lane, and b - a is ~(~b + a).
template <class Values>
HWY_INLINE Values llr_given_sum(Values a, Values b, Values sum) {
  return hn::Xor(hn::SaturatedAdd(hn::Xor(b, sum), a), sum);
}

// A row has one entry for each path. No path is ever copied: a node tells its parent where each of its paths came from,
// and the parent shuffles the rows that it still needs.
class PathList {
 public:
  using Paths = hn::CappedTag<int16_t, 8>;
  using Entries = hn::Vec<Paths>;
  static constexpr size_t kBlock = 8;
  static constexpr size_t kStep = hn::MaxLanes(Paths());

  PathList(const PolarTree& tree, size_t list, Scratch& scratch)
      : tree_(tree),
        list_(list),
        width_((list + kBlock - 1) / kBlock * kBlock),
        llrs_(rows(2 * tree.n(), scratch)),
        bits_(rows(tree.n(), scratch)),
        origins_(rows(std::bit_width(tree.n()), scratch)),
        costs_(rows(1, scratch)),
        rivals_(rows(1, scratch)),
        registers_(rows(1, scratch)),
        numbers_(rows(1, scratch)),
        spare_(rows(1, scratch)) {
    for (size_t path = 0; path < width_; ++path) numbers_[path] = static_cast<int16_t>(path < list ? path : -1);
  }

  size_t width() const { return width_; }
  std::span<const int16_t> costs() const { return {costs_, list_}; }

  void decode(const Slot* inputs, size_t place) const {
    for (size_t i = 0; i < tree_.n(); ++i) {
      for (size_t path = 0; path < width_; path += kStep) put(all(inputs[i].words[place]), llrs_ + i * width_ + path);
    }
    std::fill_n(costs_, width_, kDead);
    std::fill_n(registers_, width_, 0);
    costs_[0] = 0;
    descend(1, tree_.n(), llrs_, bits_, origins_);
  }

  // Puts the paths' words into the lanes from `first` on.
  void copy_to(Rows words, size_t first) const {
    const int16_t* bits = bits_;
    for (Row& row : words) {
      uint8_t* const bytes = reinterpret_cast<uint8_t*>(&row) + first / kBlock;
      for (size_t block = 0, blocks = width_ / kBlock; block < blocks; ++block, bits += kBlock) {
        uint32_t ones = 0;
        for (size_t path = 0; path < kBlock; path += kStep) ones |= negative_places(Paths(), at(bits + path)) << path;
        bytes[block] = static_cast<uint8_t>(ones);
      }
    }
  }

 private:
  using Node = PolarTree::Node;
  static constexpr int16_t kDead = INT16_MAX;

  int16_t* rows(size_t count, Scratch& scratch) const { return scratch.array<int16_t>(count * width_).data(); }
  static HWY_INLINE Entries at(const int16_t* entries) { return hn::Load(Paths(), entries); }
  static HWY_INLINE void put(Entries value, int16_t* entries) { hn::Store(value, Paths(), entries); }
  static HWY_INLINE Entries all(int value) { return hn::Set(Paths(), static_cast<int16_t>(value)); }
  static HWY_INLINE Entries minus(Entries value) { return hn::SaturatedSub(all(0), value); }

  // Decodes a node. If its paths are not those that it was given, it writes their `origins` and returns true.
  bool descend(size_t node, size_t size, int16_t* llrs, int16_t* bits, int16_t* origins) const {
    const Node kind = tree_.nodes[node];
    const bool is_contested = kind == Node::free && choose(size, llrs, bits);
    if (kind == Node::frozen) freeze(node, size, llrs, bits);
    if (size == 1) {
      const bool forked = is_contested && fork(bits, origins);
      if (tree_.is_precoded()) precode(node, bits);
      return forked;
    }
    if (kind != Node::mixed && !is_contested) return false;

    const size_t half = size / 2 * width_;
    int16_t* const inner = llrs + 2 * half;
    int16_t* const later = origins + width_;
    for (size_t i = 0; i < half; i += kStep) put(llr_of_sum(at(llrs + i), at(llrs + half + i)), inner + i);
    const bool moved = descend(2 * node, size / 2, inner, bits, later);
    if (moved) {
      for (size_t path = 0; path < width_; path += kStep) put(at(later + path), origins + path);
      shuffle(origins, size, llrs);
    }
    for (size_t i = 0; i < half; i += kStep)
      put(llr_given_sum(at(llrs + i), at(llrs + half + i), at(bits + i)), inner + i);
    const bool moved_later = descend(2 * node + 1, size / 2, inner, bits + half, later);
    if (moved_later) {
      shuffle(later, size / 2, bits);
      if (moved) shuffle(later, 1, origins);
      for (size_t path = 0; path < width_ && !moved; path += kStep) put(at(later + path), origins + path);
    }
    for (size_t i = 0; i < half; i += kStep) put(hn::Xor(at(bits + i), at(bits + half + i)), bits + i);
    return moved || moved_later;
  }

  HWY_INLINE void shuffle(const int16_t* origins, size_t count, int16_t* row) const {
#if HWY_TARGET != HWY_SCALAR
    if (width_ == kStep) {
      const Entries bytes = hn::Add(hn::Mul(at(origins), all(0x0202)), all(0x0100));
      for (size_t i = 0; i < count; ++i) put(hn::TableLookupBytes(at(row + i * kStep), bytes), row + i * kStep);
      return;
    }
#endif
    int16_t* HWY_RESTRICT const old = spare_;
    const size_t width = width_;
    for (size_t i = 0; i < count; ++i, row += width) {
      for (size_t path = 0; path < width; path += kStep) put(at(row + path), old + path);
      for (size_t path = 0; path < width; ++path) row[path] = old[origins[path]];
    }
  }

  // A path pays for each LLR that its known bits contradict.
  HWY_INLINE void freeze(size_t node, size_t size, const int16_t* llrs, int16_t* bits) const {
    constexpr size_t kRun = 16;
    const bool adds = tree_.is_precoded() && tree_.precoder.adds[node - tree_.n()];
    for (size_t first = 0; first < size; first += kRun) {
      const size_t end = std::min(size, first + kRun) * width_;
      for (size_t path = 0; path < width_; path += kStep) {
        const Entries bit = adds ? lowest_bit(path) : all(0);
        Entries cost = at(costs_ + path);
        for (size_t i = first * width_ + path; i < end; i += width_) {
          cost = hn::SaturatedAdd(cost, hn::Max(all(0), llr_given_sum(minus(at(llrs + i)), all(0), bit)));
          put(bit, bits + i);
        }
        put(cost, costs_ + path);
      }
      const Entries best = all(least_of(costs_));
      for (size_t path = 0; path < width_; path += kStep) {
        const Entries cost = at(costs_ + path);
        put(hn::Sub(cost, hn::IfThenZeroElse(hn::Eq(cost, all(kDead)), best)), costs_ + path);
      }
    }
  }

  // Each path follows the signs. Returns whether one that goes against a sign might deserve a place in the list.
  HWY_INLINE bool choose(size_t size, const int16_t* llrs, int16_t* bits) const {
    for (size_t path = 0; path < width_; path += kStep) {
      Entries weakest = all(kDead);
      for (size_t i = path; i < size * width_; i += width_) {
        const Entries llr = at(llrs + i);
        weakest = hn::Min(weakest, hn::Max(llr, minus(llr)));
        put(hn::ShiftRight<15>(llr), bits + i);
      }
      put(hn::SaturatedAdd(at(costs_ + path), weakest), rivals_ + path);
    }
    return least_of(rivals_) <= worst_cost();
  }

  // The best rivals take the places of the worst paths.
  bool fork(int16_t* bits, int16_t* origins) const {
    for (bool moved = false;; moved = true) {
      const int16_t best = least_of(rivals_);
      const int16_t worst = worst_cost();
      if (best >= worst) return moved;
      for (size_t path = 0; path < width_ && !moved; path += kStep)
        put(hn::Max(at(numbers_ + path), all(0)), origins + path);
      const size_t from = first_with(rivals_, best);
      const size_t to = first_with(costs_, worst);
      replace(costs_, to, best);
      replace(rivals_, from, kDead);
      replace(origins, to, static_cast<int>(from));
      replace(bits, to, ~bits[from]);
      replace(registers_, to, registers_[from]);
    }
  }

  HWY_INLINE Entries lowest_bit(size_t path) const {
    return hn::ShiftRight<15>(hn::ShiftLeft<15>(at(registers_ + path)));
  }

  // Moves the registers past a leaf.
  HWY_INLINE void precode(size_t node, const int16_t* bits) const {
    const Precoder& precoder = tree_.precoder;
    for (size_t path = 0; path < width_; path += kStep) {
      const Entries out = lowest_bit(path);
      const Entries own = precoder.adds[node - tree_.n()] ? hn::Xor(at(bits + path), out) : at(bits + path);
      const Entries rest = hn::And(hn::ShiftRight<1>(at(registers_ + path)), all(INT16_MAX));
      put(hn::Xor3(rest, hn::And(own, all(precoder.taps)), hn::And(out, all(precoder.feedback))), registers_ + path);
    }
  }

  // The entries past the list are dead, and stay so.
  HWY_INLINE int16_t worst_cost() const {
    Entries worst = all(0);
    for (size_t path = 0; path < width_; path += kStep)
      worst = hn::Max(worst, hn::Or(at(costs_ + path), hn::ShiftRight<15>(at(numbers_ + path))));
    return hn::GetLane(hn::MaxOfLanes(Paths(), worst));
  }

  HWY_INLINE int16_t least_of(const int16_t* row) const {
    Entries least = at(row);
    for (size_t path = kStep; path < width_; path += kStep) least = hn::Min(least, at(row + path));
    return hn::GetLane(hn::MinOfLanes(Paths(), least));
  }

  static HWY_INLINE size_t first_with(const int16_t* row, int16_t value) {
    for (size_t path = 0;; path += kStep) {
      if (const intptr_t found = hn::FindFirstTrue(Paths(), hn::Eq(at(row + path), all(value))); found >= 0)
        return path + found;
    }
  }

  // A whole vector is written, since a load cannot be served from a narrower store that is still under way.
  HWY_INLINE void replace(int16_t* row, size_t path, int value) const {
    const size_t first = path / kStep * kStep;
    put(hn::IfThenElse(hn::Eq(at(numbers_ + first), all(static_cast<int>(path))), all(value), at(row + first)),
        row + first);
  }

  const PolarTree& tree_;
  size_t list_;
  size_t width_;
  int16_t* llrs_;  // of the root, and after each node's those of its half
  int16_t* bits_;
  int16_t* origins_;  // a row for each depth
  int16_t* costs_;
  int16_t* rivals_;  // what each path would cost if it went against its weakest LLR
  int16_t* registers_;
  int16_t* numbers_;
  int16_t* spare_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
