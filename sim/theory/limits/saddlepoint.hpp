// The best word-error rate of BPSK in Gaussian noise with soft decisions, by the saddle-point method.
#pragma once

#include "sim/theory/limits/finite_length.hpp"

namespace fecsim {

// The meta-converse and the RCU bound, for n uses and `message_bits`. The noise has deviation `sigma` beside +1 and -1.
ErrorBounds soft_error_bounds(size_t n, double message_bits, double sigma);

}  // namespace fecsim
