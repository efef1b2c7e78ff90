#include "channels/symbol_hits.hpp"

#include <numeric>

#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

void change_symbols(ConstRows hits, size_t q, const Batch& words, RandomStream& random) {
  if (q == 2) return xor_rows(words.bits, hits, words.bits);
  Scratch scratch;
  const Rows before = scratch.rows(words.width);
  const Rows change = scratch.rows(words.width);
  for (size_t i = 0; i < hits.size(); ++i) {
    Row open = hits[i];
    if (open.any()) std::ranges::copy(words.symbol(i), before.begin());
    for (; open.any(); open &= ~or_all(change)) {
      random.draw_symbol(q, open, words.symbol(i));
      xor_rows(words.symbol(i), before, change);
    }
  }
}

// The front of a shuffle is uniform whatever the order before it, so the lanes share one list.
void place_hits(size_t errors, size_t erasures, Rows wrong, Rows erased, RandomStream& random) {
  Scratch scratch;
  const std::span<uint32_t> order = scratch.array<uint32_t>(std::max(wrong.size(), erased.size()));
  std::iota(order.begin(), order.end(), 0);
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (size_t i = 0; i < errors + erasures; ++i) {
      std::swap(order[i], order[i + random.below(order.size() - i)]);
      (i < errors ? wrong : erased)[order[i]].flip(lane);
    }
  }
}

}  // namespace fecsim
