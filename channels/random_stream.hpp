// Which random numbers a batch gets.
#pragma once

#include "codes/simd/random.hpp"

namespace fecsim {

using detail::StreamKey;

// Raised by any change that alters the counts which a seed gives.
inline constexpr uint64_t kStreamVersion = 1;

}  // namespace fecsim
