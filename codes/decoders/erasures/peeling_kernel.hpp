// One pass of peeling, in every lane: a check with one erased bit gives that bit.
#pragma once

#include "codes/core/matrix.hpp"
#include "codes/core/row.hpp"

namespace fecsim {

// Goes through the `open` checks, each in those of the `lanes` that its row of `usable` has, and drops the ones that
// have no more to give. Returns the lanes that gained a bit.
Row peel_once(const SparseMatrix& checks, ConstRows usable, const Row& lanes, std::span<uint32_t>& open, Rows bits,
              Rows erased);

}  // namespace fecsim
