// Ranking the positions of a polar code. Each function lists those below n, least reliable first.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim {

// By the mean of each LLR, taken to be Gaussian (Trifonov). `esn0` is a ratio.
Positions order_for_gaussian_noise(size_t n, double esn0);
// By the chance of being erased, which is exact.
Positions order_for_erasures(size_t n, double p);
// By the weight of the row. Equal ones go by their polarisation weight (He and others).
Positions order_by_row_weight(size_t n);

}  // namespace fecsim
