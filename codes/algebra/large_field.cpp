#include "codes/algebra/large_field.hpp"

#include "codes/algebra/extension.hpp"
#include "codes/algebra/polynomial.hpp"
#include "codes/algebra/prime_polynomials.hpp"

namespace fecsim {
namespace {

Polynomial digits_of(size_t number, size_t p) {
  Polynomial digits;
  for (; number != 0; number /= p) digits.push_back(number % p);
  return digits;
}

// a^((Q - 1) / order). Every base-p digit of Q - 1 is p - 1, and long division gives the exponent digit by digit.
Polynomial cofactor_power(const PolynomialRing& large, const Polynomial& a, size_t order) {
  const size_t p = large.field.p();
  Polynomial result{1};
  for (size_t place = 1, rest = 0; place < large.modulus.size(); ++place, rest %= order) {
    rest = rest * p + p - 1;
    result = large.times(large.power(a, rest / order), large.power(result, p));
  }
  return result;
}

bool has_full_order(const PolynomialRing& large, const Polynomial& root, size_t order) {
  for (size_t rest = order, prime = 2; rest > 1; ++prime) {
    if (rest % prime == 0 && large.power(root, order / prime) == Polynomial{1}) return false;
    while (rest % prime == 0) rest /= prime;
  }
  return true;
}

Polynomial root_of_unity(const PolynomialRing& large, size_t order) {
  for (size_t a = large.field.p();; ++a) {
    Polynomial root = cofactor_power(large, digits_of(a, large.field.p()), order);
    if (has_full_order(large, root, order)) return root;
  }
}

// Those of term, term ratio, term ratio^2, ...
Word constant_terms(const PolynomialRing& large, Polynomial term, const Polynomial& ratio, size_t count) {
  Word constants;
  for (; constants.size() < count; term = large.times(term, ratio)) constants.push_back(term[0]);
  return constants;
}

// What the subfield's x is in the large field, by the rule of Extension.
Polynomial embedded_x(const PolynomialRing& large, const Field& subfield) {
  if (subfield.m() == 1) return {1};
  const Polynomial generator = root_of_unity(large, subfield.q() - 1);
  const Field copy(subfield.p(), recurrence_of(large.field, constant_terms(large, {1}, generator, 2 * subfield.m())));
  return large.power(generator, copy.log(Extension(subfield, copy).embed(subfield.p())));
}

}  // namespace

Polynomial large_field_modulus(size_t p, size_t degree) {
  const Polynomial conway = conway_polynomial(p, degree);
  return conway.empty() ? draw_irreducible(Field::of(p), degree, SplitMix(1)) : conway;
}

// L(z) is the one element for which x^i L(z) and x^i z have the same constant term, for every power of the subfield's
// x.
Word projected_powers(const Field& subfield, const Polynomial& modulus, size_t order, size_t count) {
  const size_t p = subfield.p();
  const PolynomialRing large{Field::of(p), modulus};
  const Polynomial root = root_of_unity(large, order);
  const Polynomial x = embedded_x(large, subfield);

  // The constant terms, over all i, are the digits of a signature.
  Word signatures(count);
  Word of_element(subfield.q());
  for (size_t i = 0, place = 1; i < subfield.m(); ++i, place *= p) {
    const Word constants = constant_terms(large, large.power(x, i), root, count);
    for (size_t j = 0; j < count; ++j) signatures[j] += place * constants[j];
    for (Symbol z = 0; z < subfield.q(); ++z) of_element[z] += place * (subfield.multiply(place, z) % p);
  }
  Word with_signature(subfield.q());
  for (Symbol z = 0; z < subfield.q(); ++z) with_signature[of_element[z]] = z;
  return pick(with_signature, {signatures.begin(), signatures.end()});
}

}  // namespace fecsim
