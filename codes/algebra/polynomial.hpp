// Polynomials over a field that is small enough for tables.
#pragma once

#include <string>

#include "codes/algebra/field.hpp"
#include "codes/core/split_mix.hpp"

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

// Polynomials modulo a polynomial.
struct PolynomialRing {
  Field field;
  Polynomial modulus;

  Polynomial reduce(Polynomial a) const { return divide(field, std::move(a), modulus).remainder; }
  Polynomial times(const Polynomial& a, const Polynomial& b) const { return reduce(multiply(field, a, b)); }
  Polynomial power(const Polynomial& a, uint64_t exponent) const;
};

// a + factor * b
Polynomial plus_multiple(const Field& field, Polynomial a, Symbol factor, const Polynomial& b);
// The polynomial must not be zero.
Polynomial monic(const Field& field, const Polynomial& polynomial);
bool are_coprime(const Field& field, Polynomial a, Polynomial b);

// The monic characteristic polynomial of a sequence's shortest recurrence, whose order is at most half its length.
Polynomial recurrence_of(const Field& field, const Word& sequence);

// Monic, and uniform among those. Coefficients are drawn from the constant term up, until the result is irreducible.
Polynomial draw_irreducible(const Field& field, size_t degree, SplitMix random);

}  // namespace fecsim
