// The smallest trellis of a linear code, with its positions in their own order.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {

// Of the bits of a code over GF(2^m). Nothing if it is too large.
std::optional<Trellis> minimal_trellis(const LinearCode& code);

}  // namespace fecsim
