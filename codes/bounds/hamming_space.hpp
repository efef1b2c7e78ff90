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
