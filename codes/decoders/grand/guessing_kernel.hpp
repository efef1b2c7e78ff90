// Trying patterns of flips, for GRAND and for ordered statistics.
#pragma once

#include <functional>
#include <span>

#include "codes/core/row.hpp"

namespace fecsim {

// Several words, each with its own order of positions. All meet the same patterns of ranks.
struct Guessing {
  static constexpr size_t kPadding = 16;

  size_t words;                       // a multiple of kPadding
  std::span<const uint32_t> columns;  // rank by rank, the syndrome of a flip in each word
  std::span<const uint32_t> syndromes;
  bool by_rank;      // a flip weighs its rank, from 1, and not 1
  uint64_t queries;  // so far
  uint64_t most_queries;
  std::function<void(size_t word, std::span<const size_t> ranks)> on_match;
};

// Goes through the patterns of one weight, while the queries last.
void guess_patterns(size_t weight, Guessing& guessing);

// Adds `start` to each of the vectors from `first` to before `end`, and lists those whose sum has at most `most` ones.
// `limbs` has `stride` first limbs, then as many second ones, and so on, with 8 to spare after `end`.
size_t list_light_sums(std::span<const uint64_t> start, const uint64_t* limbs, size_t stride, size_t first, size_t end,
                       size_t most, size_t* light);

}  // namespace fecsim
