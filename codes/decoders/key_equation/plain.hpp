// The key equation, a word at a time. The batch path must agree with this.
#pragma once

#include "codes/algebra/alternant.hpp"
#include "codes/algebra/polynomial.hpp"

namespace fecsim {

struct KeyEquation {
  Word syndromes;
  Polynomial locator;    // the product of 1 - points[i] z over the errors and erasures
  Polynomial evaluator;  // syndromes(z) locator(z), modulo z^count
  // Received less sent, if a pattern within the radius has these syndromes and lies in the code's alphabet.
  std::optional<Word> errors;
};

KeyEquation solve_key_equation(const AlternantChecks& checks, const Received& received);

}  // namespace fecsim
