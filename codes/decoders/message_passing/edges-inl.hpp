// The edges of a graph, as its checks meet them. See wide-inl.hpp for the guard.
#if defined(FECSIM_EDGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_EDGES_INL
#undef FECSIM_EDGES_INL
#else
#define FECSIM_EDGES_INL
#endif

#include <utility>

#include "codes/core/matrix.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/shorts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// AVX-512 chooses by a mask for nothing, where the other sets are quicker with arithmetic.
inline constexpr bool kHasMasks = HWY_TARGET == HWY_AVX3;

HWY_INLINE Message clipped(Message value, Message most) { return hn::Max(hn::Min(value, most), hn::Neg(most)); }

// Checks that follow one another, and have the same degree.
struct RunOfChecks {
  uint32_t first, end, degree;
};

inline std::span<const RunOfChecks> runs_of(const SparseMatrix& checks, Scratch& scratch) {
  const size_t rows = checks.rows();
  const std::span<RunOfChecks> runs = scratch.array<RunOfChecks>(rows);
  const std::span<const uint32_t> starts = checks.starts();
  size_t count = 0;
  for (uint32_t row = 0; row < rows; ++row) {
    const uint32_t degree = starts[row + 1] - starts[row];
    if (count == 0 || runs[count - 1].degree != degree) runs[count++] = {row, row, degree};
    ++runs[count - 1].end;
  }
  return runs.first(count);
}

// For each check, how far back the nearest lies that shares a bit with it. Nearer ones do not change what it sends.
inline std::span<const uint32_t> gaps_before(const SparseMatrix& checks, Scratch& scratch) {
  const std::span<uint32_t> gaps = scratch.array<uint32_t>(checks.rows());
  Scratch inner;
  const std::span<uint32_t> free_from = inner.array<uint32_t>(checks.columns());
  std::ranges::fill(free_from, 0);
  for (uint32_t row = 0; row < gaps.size(); ++row) {
    uint32_t first = 0;
    for (const uint32_t column : checks[row]) first = std::max(first, std::exchange(free_from[column], row + 1));
    gaps[row] = row + 1 - first;
  }
  return gaps;
}

// Calls `visit(degree)`. A low one is a constant, so that the loops over it unroll.
inline constexpr size_t kMostUnrolled = 8;
template <size_t kDegree = kMostUnrolled, class Visit>
HWY_INLINE void with_degree(size_t degree, const Visit& visit) {
  if constexpr (kDegree < 4) {
    visit(degree);
  } else {
    degree == kDegree ? visit(std::integral_constant<size_t, kDegree>()) : with_degree<kDegree - 1>(degree, visit);
  }
}

// Where the total of each edge lies, in bytes. Totals are fetched some edges ahead, so the list runs on past the last.
inline constexpr size_t kEdgesAhead = 48;
inline std::span<const uint32_t> offsets_of(const SparseMatrix& checks, Scratch& scratch) {
  const std::span<uint32_t> offsets = scratch.array<uint32_t>(checks.ones() + kEdgesAhead);
  std::ranges::transform(checks.entries(), offsets.begin(), [](uint32_t column) { return column * sizeof(Slot); });
  std::ranges::fill(offsets.last(kEdgesAhead), 0);
  return offsets;
}

// The edges from some check on. Layered decoding reads and writes the same totals, and flooding builds the next ones
// afresh.
template <bool kFlooding, bool kClips>
struct Edges {
  const uint32_t* offsets;
  Slot* messages;
  Slot* totals;
  Slot* next_totals;
  Message fresh;  // set where a word is new, and the messages are another's
  Message most_total;

  HWY_INLINE Slot& at(Slot* slots, size_t j) const {
    return *reinterpret_cast<Slot*>(reinterpret_cast<char*>(slots) + offsets[j]);
  }
  HWY_INLINE Message in(size_t j) const {
    const Message total = at(totals, j).get();
    if (kHasMasks) return hn::IfThenElse(hn::Eq(fresh, every(0)), hn::SaturatedSub(total, messages[j].get()), total);
    return hn::SaturatedSub(total, hn::AndNot(fresh, messages[j].get()));
  }
  HWY_INLINE void out(size_t j, Message input, Message message) const {
    Slot& total = at(kFlooding ? next_totals : totals, j);
    if (!kFlooding) __builtin_prefetch(&at(totals, j + kEdgesAhead));
    messages[j].set(message);
    const Message sum = hn::SaturatedAdd(kFlooding ? total.get() : input, message);
    total.set(kClips ? clipped(sum, most_total) : sum);
  }
  HWY_INLINE void advance(size_t edges) {
    offsets += edges;
    messages += edges;
  }
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
