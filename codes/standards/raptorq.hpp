// The equations of RaptorQ (RFC 6330).
#pragma once

#include "codes/graph/fountain.hpp"

namespace fecsim::standards {

inline constexpr size_t kMostRaptorqSymbols = 56403;

// For a message of k symbols, and the encoding symbols 0 to n - 1.
RaptorEquations raptorq_equations(size_t k, size_t n);

}  // namespace fecsim::standards
