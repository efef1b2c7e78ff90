// Successive cancellation, in the min-sum form. Its shortcuts give just what going bit by bit would.
#pragma once

#include <functional>

#include "codes/polar/tree.hpp"
#include "codes/simd/rounding.hpp"

namespace fecsim {

// Where its integers saturate.
struct Widths {
  int16_t least_llr = INT16_MIN;
  int16_t most_llr = INT16_MAX;
  uint16_t most_cost = INT16_MAX;  // of a path, which is then dead
};

// The integers are as wide as those of the rounding. A precoded tree needs two bytes.
struct CancellationRule {
  Rounding rounding = Rounding();
  Widths widths = {};
};

// Writes the decoded word x in each of `lanes`. The tree must not be precoded.
void cancel_successively(const PolarTree& tree, const CancellationRule& rule, const QueuedValues& llrs,
                         const Row& lanes, Rows words);

inline constexpr size_t kLongestList = 256;

// Says which lanes of some words pass the code's checks.
using Screen = std::function<Row(Rows words)>;

// The same with a list of paths. It writes the best that passes, or else the best, and returns the lanes of the latter.
Row cancel_with_list(const PolarTree& tree, const CancellationRule& rule, size_t list, const Screen& screen,
                     const QueuedValues& llrs, const Row& lanes, Rows words);

inline size_t bytes_of_cancellation(size_t n, size_t list) { return n * (7 * kBytesOfASlot + 17 * (list + 7)); }

}  // namespace fecsim
