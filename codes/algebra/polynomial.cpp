#include "codes/algebra/polynomial.hpp"

#include "codes/core/parameter.hpp"

namespace fecsim {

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

}  // namespace fecsim
