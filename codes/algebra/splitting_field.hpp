// The n roots of x^n - shift over a field whose size is prime to n.
#pragma once

#include "codes/algebra/alternant.hpp"
#include "codes/algebra/cyclotomy.hpp"
#include "codes/algebra/polynomial.hpp"

namespace fecsim {

// The degree over `field` of the least field that holds the roots.
size_t splitting_degree(const Field& field, size_t n, Symbol shift);

// If the shift has order r, the roots are powers of an element b of order r n, the first power of
// a^((Q - 1) / (r n)) with that order and with b^n = shift. Root i is b^i if r = 1, and otherwise b^(1 + r i).
class SplittingField {
 public:
  // `modulus` defines the splitting field over GF(p). That field may be too large for tables.
  SplittingField(Field field, size_t n, Symbol shift, const Polynomial& modulus);

  const Field& field() const { return field_; }
  size_t n() const { return n_; }
  Symbol shift() const { return shift_; }
  size_t shift_order() const { return r_; }
  size_t exponent_of(size_t root) const { return r_ == 1 ? root : 1 + r_ * root; }

  // The roots that share its minimal polynomial, itself included.
  Positions conjugates(size_t root) const;
  Polynomial minimal_polynomial(size_t root) const;

  // From the roots of a divisor of x^n - shift to that divisor, and back.
  Polynomial polynomial_with(const ZeroSet& zeros) const;
  ZeroSet zeros_of(Polynomial divisor) const;

  // Nothing if the field has no tables.
  std::optional<AlternantChecks> checks_of(const ZeroRun& run) const;

 private:
  // As a power of a^((Q - 1) / (r n)).
  size_t power_of(size_t exponent) const { return exponent * twist_ % (r_ * n_); }
  Symbol element(size_t exponent) const;

  Field field_;
  size_t n_;
  Symbol shift_;
  size_t r_;
  size_t twist_ = 1;
  std::optional<Extension> tables_;
  // Without tables: the first n projected powers, and the n-th power, by which the next n differ from them.
  Word projected_;
  Symbol nth_power_ = 1;
};

}  // namespace fecsim
