// Counting binary vectors by weight.
#pragma once

#include <cstdint>
#include <span>

namespace fecsim {

// Adds `start` to each of the vectors of `start.size()` limbs that follow one another in `vectors`, and counts the sums
// in `words` by weight. Unless `mask` is empty, the ones that they have under it are added to `marked`, by weight too.
void tally_weights(std::span<const uint64_t> start, std::span<const uint64_t> vectors, std::span<const uint64_t> mask,
                   std::span<uint64_t> words, std::span<uint64_t> marked);

}  // namespace fecsim
