// How long a burst a polynomial code corrects.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/polynomial.hpp"

namespace fecsim {

// Monic. The code must be one that `shifts_of` finds sliding or cyclic.
Polynomial generator_polynomial_of(const LinearCode& code);

// The largest b for which all bursts of up to b symbols have different syndromes. Where n r^2 is above about 10^9, for
// r checks, it may be less, but is still proven.
size_t longest_corrected_burst(const LinearCode& code);

}  // namespace fecsim
