// Light codewords from random information sets, in the manner of Lee and Brickell. They limit the distance from above.
#pragma once

#include "codes/analysis/minimum_distance.hpp"

namespace fecsim {

// The steps after which a word of weight w is likely to have turned up, if the weights are those of a random code.
double light_word_cost(const LinearCode& code, size_t w);

// Lowers `range.most` until the range is settled or the budget is spent.
void look_for_light_words(const LinearCode& code, DistanceRange& range, uint64_t seed, Budget& budget);

}  // namespace fecsim
