#include "codes/algebra/polynomial_code.hpp"

namespace fecsim {

// The checks of the message x^i are minus the remainder of x^(r+i), and a shift register steps from one to the next.
SystematicForm polynomial_form(const Field& field, size_t n, const Polynomial& generator) {
  const size_t r = generator.size() - 1;
  const Word low_terms(generator.rbegin() + 1, generator.rend());
  Word tape(n + 1);  // the register moves along it, highest power first
  tape[0] = field.negate(1);
  size_t start = 0;
  const auto next_checks = [&](size_t) -> WordView {
    const std::span<Symbol> window = std::span(tape).subspan(start + 1, r);
    field.add_multiple(window, field.negate(tape[start++]), low_terms);
    return window;
  };
  return SystematicForm(LinearMap(field, n - r, r, next_checks));
}

// By Gauss's binomial theorem each coefficient is a simple multiple of the one above it.
Polynomial with_roots(const Field& field, const ConsecutiveRoots& roots) {
  const size_t r = roots.count;
  const auto one_less = [&](size_t power) { return field.subtract(field.power(roots.ratio, power), 1); };
  Polynomial product(r + 1, 1);
  for (size_t j = 0; j < r; ++j) {
    const Symbol root = field.multiply(roots.first, field.power(roots.ratio, j));
    const Symbol factor = field.multiply(field.negate(root), field.divide(one_less(r - j), one_less(j + 1)));
    product[r - j - 1] = field.multiply(product[r - j], factor);
  }
  return product;
}

AlternantChecks checks_at_roots(const Extension& fields, size_t n, const ConsecutiveRoots& roots) {
  AlternantChecks checks{.fields = fields, .points = {}, .multipliers = {}, .count = roots.count};
  for (size_t power = n; power-- > 0;) {
    checks.points.push_back(fields.large().power(roots.ratio, power));
    checks.multipliers.push_back(fields.large().power(roots.first, power));
  }
  return checks;
}

}  // namespace fecsim
