// The nearest of a list of words, in every lane.
#pragma once

#include "codes/core/batch.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

// `mismatches[q i + a]` holds the lanes that pay for symbol a at position i. Writes the first of `codewords` that
// pays least to `nearest`, and returns the lanes in which a later one pays the same.
Row search_nearest(const Matrix& codewords, ConstRows mismatches, const Batch& nearest);

// Of the vectors of `start.size()` limbs that follow one another in `vectors`, the index of the first that differs
// from `start` in at most `limit` bits; their number if there is none.
size_t first_within(std::span<const uint64_t> start, std::span<const uint64_t> vectors, size_t limit);

}  // namespace fecsim
