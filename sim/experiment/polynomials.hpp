// Lists of integers and polynomials, from and to JSON.
#pragma once

#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"

namespace fecsim::experiment {

using namespace text;

// A list, or one integer alone.
Integers read_integers(const Json& json, const std::string& place, int64_t least, int64_t most);
Json integers_json(const Integers& integers);

// "x^5+x^3+1", "101001", "0x29" or a list; highest power first.
Coefficients read_polynomial(const Json& json, const std::string& place);
Json polynomial_json(const Coefficients& polynomial);

}  // namespace fecsim::experiment
