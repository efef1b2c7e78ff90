// The integers modulo r^n - 1 or r^n + 1, written as digits, highest first.
#pragma once

#include "codes/core/code.hpp"

namespace fecsim {

// Modulo r^n + 1 a word has n + 1 digits, so that r^n can be written. Every word stands for its value modulo the
// modulus, and the least such value is the canonical spelling: n digits r - 1 are read as zero, and never written.
class DigitRing {
 public:
  explicit DigitRing(const Shape& shape)
      : radix_(static_cast<int64_t>(shape.q)),
        n_(shape.n),
        negacyclic_(shape.metric == Metric::negacyclic_arithmetic) {}

  // The coefficients of r^0 to r^(n-1) in a number. They may have any size and sign.
  using Terms = std::vector<int64_t>;

  Terms terms_of(WordView word) const;
  Word word_of(Terms terms) const;

  // The fewest terms c r^i, 0 < |c| < r, that sum to the number.
  size_t weight(Terms terms) const;
  size_t distance(WordView a, WordView b) const;

 private:
  bool carry_through(Terms& terms) const;
  size_t fewest_terms(const Terms& digits, bool carry_in, bool carry_out) const;

  int64_t radix_;
  size_t n_;
  bool negacyclic_;
};

}  // namespace fecsim
