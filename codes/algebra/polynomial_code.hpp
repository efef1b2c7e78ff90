// The multiples of one polynomial. The first symbol of a word is its highest power, and the message comes first.
#pragma once

#include "codes/algebra/alternant.hpp"
#include "codes/algebra/polynomial.hpp"

namespace fecsim {

// `generator` is monic, and its degree is below n.
SystematicForm polynomial_form(const Field& field, size_t n, const Polynomial& generator);

// first, first ratio, first ratio^2, ...; the ratio's order is more than `count`.
struct ConsecutiveRoots {
  Symbol first;
  Symbol ratio;
  size_t count;
};

Polynomial with_roots(const Field& field, const ConsecutiveRoots& roots);

// The checks that a word of length n is 0 at the roots, which are in the large field. The ratio's order is at least n.
AlternantChecks checks_at_roots(const Extension& fields, size_t n, const ConsecutiveRoots& roots);

}  // namespace fecsim
