// Comparing a word with each of a list.
#pragma once

#include <cstdint>
#include <span>

#include "codes/core/batch.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

// `mismatches[q i + a]` holds the lanes that pay for symbol a at position i. Writes the first of `codewords` that
// pays least to `nearest`, and returns the lanes in which a later one pays the same.
Row search_nearest(const Matrix& codewords, ConstRows mismatches, const Batch& nearest);

// Of the vectors of `start.size()` limbs that follow one another in `vectors`, the index of the first that differs
// from `start` in at most `limit` bits; their number if there is none.
size_t first_within(std::span<const uint64_t> start, std::span<const uint64_t> vectors, size_t limit);

// Adds `start` to each of the vectors of `start.size()` limbs that follow one another in `vectors`, and counts the sums
// in `words` by weight. Unless `mask` is empty, the ones that they have under it are added to `marked`, by weight too.
void tally_weights(std::span<const uint64_t> start, std::span<const uint64_t> vectors, std::span<const uint64_t> mask,
                   std::span<uint64_t> words, std::span<uint64_t> marked);

}  // namespace fecsim
