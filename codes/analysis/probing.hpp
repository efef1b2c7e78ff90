// What encoding a batch of random messages shows about any code, however long. A false finding needs 512 coincidences.
#pragma once

#include "codes/core/code.hpp"
#include "codes/core/matrix.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/split_mix.hpp"

namespace fecsim {

Batch random_messages(const Shape& shape, SplitMix& random, Scratch& scratch);

// Row i is the word of the message whose only nonzero symbol is a 1 in place i.
Matrix generator_by_encoding(const Code& code);

// For each of `symbols`, the first place in `pool` that is equal to it in every lane, or kNowhere.
Positions places_among(const Batch& symbols, const Batch& pool);

// For each symbol of the message, the first position of the word that holds it, or kNowhere.
Positions message_places(const Code& code);

// Whether messages are read rightly from codewords that are wiped at these positions. With none wiped, that fails only
// where two messages share a word.
bool reads_without(const Code& code, const Positions& wiped);

// Whether it is a binary linear code, plus any fixed word.
bool is_affine(const Code& code);

}  // namespace fecsim
