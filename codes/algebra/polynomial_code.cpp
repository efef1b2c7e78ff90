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

}  // namespace fecsim
