// Damage to whole symbols, in any alphabet.
#pragma once

#include "channels/random_stream.hpp"
#include "codes/core/batch.hpp"

namespace fecsim {

// Replaces each symbol in `hits` by one that is uniform among the other q - 1.
void change_symbols(ConstRows hits, size_t q, const Batch& words, RandomStream& random);

// In every lane, sets exactly `errors` of `wrong` and `erasures` of `erased`, at distinct and uniform positions.
// Both must be clear beforehand; one whose count is 0 may be empty.
void place_hits(size_t errors, size_t erasures, Rows wrong, Rows erased, RandomStream& random);

}  // namespace fecsim
