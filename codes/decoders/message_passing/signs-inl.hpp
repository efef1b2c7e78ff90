// The signs of the totals, and the checks that they fail. See wide-inl.hpp for the guard.
#if defined(FECSIM_SIGNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_SIGNS_INL
#undef FECSIM_SIGNS_INL
#else
#define FECSIM_SIGNS_INL
#endif

#include "codes/decoders/message_passing/edges-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// For each bit, the places where it is negative. Those stay in the nearest cache, which the totals outgrow.
class Signs {
 public:
  Signs(size_t n, Scratch& scratch) : places_(scratch.array<uint32_t>((n + 15) / 16 * 16)) {
    std::ranges::fill(places_, 0);
  }

  HWY_NOINLINE void note(std::span<const Slot> totals) const {
    uint32_t* places = places_.data();
#pragma GCC unroll 4
    for (const Slot& total : totals) *places++ = signs_of(total.get());
  }

  // The 16 signs from `first` on at one place. The first is the most significant.
  HWY_INLINE uint16_t bits_at(size_t place, size_t first) const {
    const hn::RebindToSigned<Pieces> integers;
    const auto* const places = reinterpret_cast<const int32_t*>(places_.data()) + first;
    uint32_t bits = 0;
    for (size_t i = 0; i < 16; i += kPiecesPerVector) {
      const auto on_top =
          hn::ShiftLeftSame(hn::Load(integers, places + i), static_cast<int>(32 - kSpread * (place + 1)));
      bits = bits << kPiecesPerVector | negative_places(integers, hn::Reverse(integers, on_top));
    }
    return bits;
  }

  // Adds to `found` the places that fail one of the first `rows` checks, and looks no further once it has them all.
  HWY_NOINLINE uint32_t failing(const SparseMatrix& checks, std::span<const RunOfChecks> runs, size_t rows,
                                uint32_t found) const {
    constexpr size_t kChecksAtOnce = 64;
    const uint32_t* const places = places_.data();
    const uint32_t* columns = checks.entries().data();
    found = spread(found);
    for (const RunOfChecks& run : runs) {
      for (size_t row = run.first, end = std::min<size_t>(run.end, rows); row < end; row += kChecksAtOnce) {
        with_degree(run.degree, [&](auto degree) HWY_ATTR {
          for (size_t left = std::min(kChecksAtOnce, end - row); left > 0; --left, columns += degree)
            found |= syndrome(places, columns, degree);
        });
        if (gathered(found) == kAllPlaces) return kAllPlaces;
      }
    }
    return gathered(found);
  }

 private:
  // AVX2 reads the top bits of bytes in one step, but not those of shorts. So there a place has two bits, of which the
  // lower means nothing.
#if HWY_TARGET == HWY_AVX2
  static constexpr size_t kSpread = 2;
  static HWY_INLINE uint32_t signs_of(Message totals) { return _mm256_movemask_epi8(totals.raw); }
  static HWY_INLINE uint32_t spread(uint32_t places) { return _pdep_u32(places, 0xAAAAAAAA); }
  static HWY_INLINE uint32_t gathered(uint32_t bits) { return _pext_u32(bits, 0xAAAAAAAA); }
#else
  static constexpr size_t kSpread = 1;
  static HWY_INLINE uint32_t signs_of(Message totals) { return negative_places(Shorts(), totals); }
  static HWY_INLINE uint32_t spread(uint32_t places) { return places; }
  static HWY_INLINE uint32_t gathered(uint32_t bits) { return bits; }
#endif

  static HWY_INLINE uint32_t syndrome(const uint32_t* places, const uint32_t* columns, size_t degree) {
    uint32_t sum = 0;
    for (; degree >= 4; degree -= 4, columns += 4)
      sum ^= (places[columns[0]] ^ places[columns[1]]) ^ (places[columns[2]] ^ places[columns[3]]);
    if (degree >= 2) sum ^= places[columns[0]] ^ places[columns[1]];
    return degree % 2 == 0 ? sum : sum ^ places[columns[degree - 1]];
  }

  std::span<uint32_t> places_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
