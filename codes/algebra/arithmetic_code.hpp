// AN codes: the multiples of A modulo r^n - 1 or r^n + 1. The message N is sent as the digits of A N.
#pragma once

#include <gmpxx.h>

#include "codes/core/digit_ring.hpp"

namespace fecsim {

class ArithmeticCode : public Code {
 public:
  // A is the modulus divided by `size`, which must leave no remainder.
  ArithmeticCode(size_t radix, size_t n, bool negacyclic, uint64_t size);

  static mpz_class modulus_of(size_t radix, size_t n, bool negacyclic);

  const DigitRing& ring() const { return ring_; }
  const mpz_class& multiplier() const { return multiplier_; }
  uint64_t size() const { return shape().message_q; }

  Word codeword(uint64_t index) const;
  // The number that the digits spell, which may exceed the modulus.
  mpz_class value_of(WordView word) const;

  Word encode(WordView message) const override { return codeword(message[0]); }
  // The quotient by A, rounded down.
  Word message_of(WordView word) const override;
  std::vector<Fact> facts() const override;

 private:
  DigitRing ring_;
  mpz_class modulus_;
  mpz_class multiplier_;
};

inline const ArithmeticCode* as_arithmetic(const Code& code) { return dynamic_cast<const ArithmeticCode*>(&code); }

}  // namespace fecsim
