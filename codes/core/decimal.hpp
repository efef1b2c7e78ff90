// Codes whose words people type.
#pragma once

#include "codes/core/code.hpp"

namespace fecsim {

inline constexpr Symbol kDecimalDigits = 10;

// Whether a word is decimal digits, but for check symbols, which may be larger. An index among ten words is no digit.
inline bool is_decimal(const Shape& shape) {
  if (shape.q == kDecimalDigits) return true;
  return shape.q > kDecimalDigits && shape.message_q == kDecimalDigits && shape.metric == Metric::hamming &&
         (shape.k > 1 || shape.q == kDecimalDigits + 1);
}

}  // namespace fecsim
