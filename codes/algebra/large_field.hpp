// Roots of unity in a field that is too large for tables.
#pragma once

#include "codes/algebra/polynomial.hpp"

namespace fecsim {

// Conway's polynomial where FLINT lists one, and otherwise a fixed irreducible one.
Polynomial large_field_modulus(size_t p, size_t degree);

// L(1), L(b), L(b^2), ..., where L is linear over `subfield`, takes its values there and has L(1) != 0. Every j-th
// term of this follows the minimal polynomial of b^j, so nothing more is needed of the large field. The field is that
// of `modulus` over GF(p), and has Q elements; b = a^((Q - 1) / order) for the least a >= x that gives it that order.
Word projected_powers(const Field& subfield, const Polynomial& modulus, size_t order, size_t count);

}  // namespace fecsim
