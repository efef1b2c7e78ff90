// The orders in the polar codes of 5G NR.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim::standards {

inline constexpr size_t kLongestNrPolar = 1024;

// The positions below n, least reliable first.
Positions nr_polar_reliability(size_t n);
// For each place after interleaving, the bit that it takes.
Positions nr_polar_input_order(size_t count);
Positions nr_polar_subblock_order(size_t n);

}  // namespace fecsim::standards
