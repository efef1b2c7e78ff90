// The multiples of one polynomial. The first symbol of a word is its highest power, and the message comes first.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/polynomial.hpp"

namespace fecsim {

// `generator` is monic, and its degree is below n.
SystematicForm polynomial_form(const Field& field, size_t n, const Polynomial& generator);

}  // namespace fecsim
