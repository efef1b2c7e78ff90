// The words of length n over q symbols, counted exactly.
#pragma once

#include <gmpxx.h>

#include <cstddef>

namespace fecsim {

inline mpz_class exact_power(size_t base, size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), base, exponent);
  return power;
}

// Calls `visit(j, scale K_j(x))` for Krawtchouk's polynomials from j = 0 to `degree`, by the recurrence
// (j + 1) K_(j+1) = ((q - 1)(n - j) + j - q x) K_j - (q - 1)(n - j + 1) K_(j-1).
void for_each_krawtchouk(size_t q, size_t n, size_t x, size_t degree, const mpz_class& scale, const auto& visit) {
  mpz_class before = 0;
  mpz_class term = scale;
  for (size_t j = 0; j <= degree; ++j) {
    visit(j, term);
    const long factor = static_cast<long>((q - 1) * (n - j) + j) - static_cast<long>(q * x);
    before = (factor * term - (q - 1) * (n - j + 1) * before) / (j + 1);
    swap(before, term);
  }
}

class HammingSpace {
 public:
  HammingSpace(size_t q, size_t n) : q_(q), n_(n), words_(exact_power(q, n)) {}

  size_t q() const { return q_; }
  size_t n() const { return n_; }
  const mpz_class& words() const { return words_; }

  // V(n, radius), for a radius of at most n. It walks from the radius last asked for, so a whole bisection costs
  // about as much as one ball, and no table is kept.
  mpz_class ball(size_t radius) {
    for (; radius_ < radius; ++radius_) {
      scale_sphere(mpz_class(n_ - radius_) * (q_ - 1), radius_ + 1);
      ball_ += sphere_;
    }
    for (; radius_ > radius; --radius_) {
      ball_ -= sphere_;
      scale_sphere(radius_, mpz_class(n_ - radius_ + 1) * (q_ - 1));
    }
    return ball_;
  }

 private:
  void scale_sphere(const mpz_class& factor, const mpz_class& divisor) {
    sphere_ *= factor;
    mpz_divexact(sphere_.get_mpz_t(), sphere_.get_mpz_t(), divisor.get_mpz_t());
  }

  size_t q_;
  size_t n_;
  mpz_class words_;
  size_t radius_ = 0;
  mpz_class sphere_ = 1;
  mpz_class ball_ = 1;
};

}  // namespace fecsim
