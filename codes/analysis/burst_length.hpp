// How long a burst a linear code corrects, or detects.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/polynomial.hpp"

namespace fecsim {

// Monic. The code must be one that `shifts_of` finds sliding or cyclic.
Polynomial generator_polynomial_of(const LinearCode& code);

// The largest b for which all bursts of up to b symbols have different syndromes. Where n r^2 is above about 10^9, for
// r checks, it may be less, but is still proven.
size_t longest_corrected_burst(const LinearCode& code);

// The largest b for which no codeword but zero lies within b consecutive symbols. Where n r^2 is too large to search,
// it is d - 1.
size_t longest_detected_burst(const LinearCode& code);

}  // namespace fecsim
