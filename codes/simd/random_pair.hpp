// Random rows from two generators. Each draw waits for the last, so two take little longer than one.
#pragma once

#include "codes/simd/random.hpp"

namespace fecsim {

// As `flip_by_digits` for each generator and its rows, which are equally many.
void flip_pair_by_digits(const std::array<VectorGenerator*, 2>& generators, double p, const std::array<Rows, 2>& rows);

}  // namespace fecsim
