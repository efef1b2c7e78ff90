// The part of the chain that serves a decoder of whole symbols, where the channel says more of those than of their
// bits.
#pragma once

#include "codes/core/scratch.hpp"
#include "codes/core/symbol_beliefs.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// For a word of so many symbols, each heard at its own place. These give null and 0 at a point that needs none.
const SymbolBeliefs* room_for_symbols(const Point& point, size_t length, Scratch& scratch);
size_t bytes_for_symbols(const Point& point, size_t length);

// `words` have that room, and may be a piece of the trial.
void cross_with_symbols(const Point& point, const Channel& channel, const Batch& words, RandomStream& random);

}  // namespace fecsim
