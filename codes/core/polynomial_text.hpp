// Polynomials as people write them.
#pragma once

#include "codes/core/parameter.hpp"

namespace fecsim {

inline constexpr int64_t kLargestCoefficient = 65535;
inline constexpr std::string_view kPolynomialForms =
    R"(a polynomial, such as "x^3+x+1", "1011", "0xB" or [1, 0, 1, 1])";

// Terms in x or D, digits with the highest power first, or a number after 0x, 0o or 0b. It may have zeros at the top.
Coefficients parse_polynomial(const std::string& written);

}  // namespace fecsim
