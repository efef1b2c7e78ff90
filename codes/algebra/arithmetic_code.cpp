#include "codes/algebra/arithmetic_code.hpp"

namespace fecsim {

ArithmeticCode::ArithmeticCode(size_t radix, size_t n, bool negacyclic, uint64_t size)
    : Code({.q = radix,
            .n = n,
            .k = 1,
            .message_q = size,
            .trial_symbols = negacyclic ? n + 1 : 0,
            .metric = negacyclic ? Metric::negacyclic_arithmetic : Metric::cyclic_arithmetic}),
      ring_(shape()),
      modulus_(modulus_of(radix, n, negacyclic)),
      multiplier_(modulus_ / size) {}

mpz_class ArithmeticCode::modulus_of(size_t radix, size_t n, bool negacyclic) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), radix, n);
  return power + (negacyclic ? 1 : -1);
}

// A N = N r^n / size -+ N / size is whole, so it is the first n digits of the fraction N / size, rounded down modulo
// r^n - 1 and up modulo r^n + 1.
Word ArithmeticCode::codeword(uint64_t index) const {
  const uint64_t radix = shape().q;
  Word word(shape().trial_length());
  uint64_t rest = index;
  for (size_t i = word.size() - shape().n; i < word.size(); ++i) {
    word[i] = rest * radix / size();
    rest = rest * radix % size();
  }
  if (shape().metric == Metric::negacyclic_arithmetic && index != 0) {
    for (size_t i = word.size() - 1; ++word[i] == radix; --i) word[i] = 0;
  }
  return word;
}

mpz_class ArithmeticCode::value_of(WordView word) const {
  const uint64_t radix = shape().q;
  const uint64_t largest_scale = UINT64_MAX / radix;
  mpz_class value;
  for (size_t i = 0; i < word.size();) {
    uint64_t piece = 0;
    uint64_t scale = 1;
    for (; i < word.size() && scale <= largest_scale; scale *= radix) piece = piece * radix + word[i++];
    value *= scale;
    value += piece;
  }
  return value;
}

Word ArithmeticCode::message_of(WordView word) const {
  mpz_class quotient = value_of(word);
  quotient /= multiplier_;
  return {static_cast<Symbol>(quotient.get_ui() % size())};
}

std::vector<Fact> ArithmeticCode::facts() const {
  return {{"metric", std::string("arithmetic")}, {"A", multiplier_.get_str()}, {"modulus", modulus_.get_str()}};
}

}  // namespace fecsim
