// Polynomials over a field that is small enough for tables.
#pragma once

#include <string>

#include "codes/algebra/field.hpp"

namespace fecsim {

// Lowest power first, with no zero at the top; the zero polynomial is empty.
using Polynomial = Word;

Polynomial trimmed(Polynomial polynomial);
Polynomial multiply(const Field& field, const Polynomial& a, const Polynomial& b);

struct Division {
  Polynomial quotient;
  Polynomial remainder;
};
Division divide(const Field& field, Polynomial dividend, const Polynomial& divisor);

Polynomial derivative(const Field& field, const Polynomial& polynomial);
Symbol evaluate(const Field& field, const Polynomial& polynomial, Symbol x);

// The product of x - root.
Polynomial with_roots(const Field& field, WordView roots);

std::string polynomial_text(const Polynomial& polynomial);

}  // namespace fecsim
