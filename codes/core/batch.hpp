// Moving symbols between batches.
#pragma once

#include "codes/core/row.hpp"
#include "codes/core/word.hpp"
#include "fecsim/parts/batch.hpp"

namespace fecsim {

// Copies the symbols of `from` at `positions`, with any erasures and soft values that `to` has room for.
void gather(const Batch& from, const Positions& positions, const Batch& to);
// The reverse, for the symbols alone: symbol i of `from` goes to positions[i].
void scatter(const Batch& from, const Positions& positions, const Batch& to);

}  // namespace fecsim
