#include "codes/algebra/polynomial.hpp"

#include <utility>

#include "codes/core/parameter.hpp"

namespace fecsim {
namespace {

// In characteristic 2 the cross terms cancel.
Polynomial square(const Field& field, const Polynomial& a) {
  if (field.p() != 2) return multiply(field, a, a);
  Polynomial result(2 * a.size());
  for (size_t i = 0; i < a.size(); ++i) result[2 * i] = field.multiply(a[i], a[i]);
  return trimmed(std::move(result));
}

// Ben-Or's test: x^(q^i) - x holds every irreducible of degree i. Most polynomials have a small factor, so it rejects
// them far sooner than a test that always goes to the end.
bool has_no_factor(const PolynomialRing& ring) {
  const Polynomial x{0, 1};
  Polynomial conjugate = x;
  for (size_t degree = 1; 2 * degree < ring.modulus.size(); ++degree) {
    conjugate = ring.power(conjugate, ring.field.q());
    const Polynomial difference = plus_multiple(ring.field, conjugate, ring.field.negate(1), x);
    if (!are_coprime(ring.field, ring.modulus, difference)) return false;
  }
  return true;
}

}  // namespace

Polynomial trimmed(Polynomial polynomial) {
  while (!polynomial.empty() && polynomial.back() == 0) polynomial.pop_back();
  return polynomial;
}

Polynomial multiply(const Field& field, const Polynomial& a, const Polynomial& b) {
  Polynomial product(a.size() + b.size());
  for (size_t i = 0; i < a.size(); ++i) field.add_multiple(std::span(product).subspan(i), a[i], b);
  return trimmed(std::move(product));
}

Division divide(const Field& field, Polynomial dividend, const Polynomial& divisor) {
  Polynomial quotient(std::max(dividend.size() + 1, divisor.size()) - divisor.size());
  for (size_t i = quotient.size(); i-- > 0;) {
    quotient[i] = field.divide(dividend[i + divisor.size() - 1], divisor.back());
    field.add_multiple(std::span(dividend).subspan(i), field.negate(quotient[i]), divisor);
  }
  return {trimmed(std::move(quotient)), trimmed(std::move(dividend))};
}

Polynomial derivative(const Field& field, const Polynomial& polynomial) {
  Polynomial slope;
  for (size_t i = 1; i < polynomial.size(); ++i) slope.push_back(field.multiply(i % field.p(), polynomial[i]));
  return trimmed(std::move(slope));
}

Symbol evaluate(const Field& field, const Polynomial& polynomial, Symbol x) {
  Symbol value = 0;
  for (size_t i = polynomial.size(); i-- > 0;) value = field.add(field.multiply(value, x), polynomial[i]);
  return value;
}

Polynomial with_roots(const Field& field, WordView roots) {
  Polynomial product{1};
  for (const Symbol root : roots) product = multiply(field, {field.negate(root), 1}, product);
  return product;
}

std::string polynomial_text(const Polynomial& polynomial) {
  return polynomial_text(Integers(polynomial.begin(), polynomial.end()));
}

Polynomial PolynomialRing::power(const Polynomial& a, uint64_t exponent) const {
  if (exponent <= 1) return exponent == 0 ? Polynomial{1} : a;
  const Polynomial even = reduce(square(field, power(a, exponent / 2)));
  return exponent % 2 == 0 ? even : times(a, even);
}

Polynomial plus_multiple(const Field& field, Polynomial a, Symbol factor, const Polynomial& b) {
  a.resize(std::max(a.size(), b.size()));
  field.add_multiple(a, factor, b);
  return trimmed(std::move(a));
}

Polynomial monic(const Field& field, const Polynomial& polynomial) {
  return multiply(field, {field.inverse(polynomial.back())}, polynomial);
}

bool are_coprime(const Field& field, Polynomial a, Polynomial b) {
  while (!b.empty()) a = std::exchange(b, divide(field, a, b).remainder);
  return a.size() == 1;
}

// The sum of s_j x^(-j-1) is a fraction whose denominator is that polynomial, so it is the last convergent of the
// continued fraction that the given terms settle.
Polynomial recurrence_of(const Field& field, const Word& sequence) {
  Polynomial dividend(sequence.size() + 1);
  dividend.back() = 1;
  Polynomial divisor = trimmed({sequence.rbegin(), sequence.rend()});
  Polynomial previous;
  Polynomial denominator{1};
  while (divisor.size() > sequence.size() / 2) {
    Division division = divide(field, std::move(dividend), divisor);
    dividend = std::exchange(divisor, std::move(division.remainder));
    previous = plus_multiple(field, previous, field.negate(1), multiply(field, division.quotient, denominator));
    std::swap(previous, denominator);
  }
  return monic(field, denominator);
}

Polynomial draw_irreducible(const Field& field, size_t degree, SplitMix random) {
  PolynomialRing ring{field, Polynomial(degree + 1, 1)};
  do {
    for (size_t i = 0; i < degree; ++i) ring.modulus[i] = random.below(field.q());
  } while (!has_no_factor(ring));
  return ring.modulus;
}

}  // namespace fecsim
