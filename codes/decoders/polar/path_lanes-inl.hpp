// How the paths of several words share vectors. See wide-inl.hpp for the guard.
#if defined(FECSIM_PATH_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_PATH_LANES_INL
#undef FECSIM_PATH_LANES_INL
#else
#define FECSIM_PATH_LANES_INL
#endif

#include "codes/simd/shorts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// A vector holds `kPaths` paths of each of `kWords` words, so a word's lanes are within reach of one shuffle of bytes.
// A row has an entry for every path, and takes as many vectors, its blocks, as the list needs.
template <class Unsigned>
struct PathLanes {
  using Block = SlotOf<Unsigned>;
  using Tag = typename Block::Tag;
  using Entries = hn::Vec<Tag>;
  static constexpr size_t kPaths = std::min<size_t>(8, Block::kPlaces);
  static constexpr size_t kWords = Block::kPlaces / kPaths;

  static HWY_INLINE Entries all(size_t value) { return hn::Set(Tag(), static_cast<Unsigned>(value)); }

#if HWY_TARGET == HWY_SCALAR
  static HWY_INLINE Entries numbers(size_t block) { return all(block); }
  static HWY_INLINE Entries least(Entries entries) { return entries; }
  static HWY_INLINE Entries spread(const Block& words, size_t) { return words.get(); }
  static HWY_INLINE Entries gather(const Block* row, size_t, Entries paths) { return row[hn::GetLane(paths)].get(); }
#else
  // Which path each lane of a block holds.
  static HWY_INLINE Entries numbers(size_t block) {
    return hn::Add(table([](size_t lane) { return lane % kPaths; }), all(block * kPaths));
  }

  // Gives every lane the least of its word.
  static HWY_INLINE Entries least(Entries entries) {
    entries = hn::Min(entries, look_up(entries, table([](size_t lane) { return bytes_of(lane ^ 1); })));
    entries = hn::Min(entries, look_up(entries, table([](size_t lane) { return bytes_of(lane ^ 2); })));
    return hn::Min(entries, look_up(entries, table([](size_t lane) { return bytes_of(lane ^ 4); })));
  }

  // From a word in each lane: gives those from `first` on to all of their paths.
  static HWY_INLINE Entries spread(const Block& words, size_t first) {
    const Entries bytes = table([](size_t lane) { return bytes_of(lane / kPaths); });
    return look_up(hn::LoadDup128(Tag(), words.words + first / kReach * kReach),
                   hn::Add(bytes, all(first % kReach * kBytesToNext)));
  }

  // The entries of `paths` in a row.
  static HWY_INLINE Entries gather(const Block* row, size_t blocks, Entries paths) {
    const Entries within = blocks == 1 ? paths : hn::And(paths, all(kPaths - 1));
    Entries bytes = table([](size_t lane) { return bytes_of(lane / kPaths * kPaths); });
    if constexpr (sizeof(Unsigned) == 1) {
      bytes = hn::Add(bytes, within);
    } else {
      bytes = hn::Add(bytes, hn::Mul(within, all(kBytesToNext)));
    }
    Entries found = look_up(row[0].get(), bytes);
    Entries beyond = hn::Sub(paths, within);
    for (size_t block = 1; block < blocks; ++block) {
      beyond = hn::Sub(beyond, all(kPaths));
      found = hn::IfThenElse(hn::Eq(beyond, all(0)), look_up(row[block].get(), bytes), found);
    }
    return found;
  }

 private:
  static constexpr size_t kReach = 16 / sizeof(Unsigned);
  static constexpr size_t kBytesToNext = sizeof(Unsigned) == 1 ? 1 : 0x0202;

  static constexpr size_t bytes_of(size_t lane) {
    return lane % kReach * kBytesToNext + (sizeof(Unsigned) - 1) * 0x0100;
  }
  static HWY_INLINE Entries look_up(Entries entries, Entries bytes) { return hn::TableLookupBytes(entries, bytes); }

  template <class Formula>
  static HWY_INLINE Entries table(Formula) {
    static constexpr Block kTable = [] {
      Block block{};
      for (size_t lane = 0; lane < Block::kPlaces; ++lane) block.words[lane] = static_cast<Unsigned>(Formula()(lane));
      return block;
    }();
    return kTable.get();
  }
#endif
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
