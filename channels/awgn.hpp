// Binary phase-shift keying through additive white Gaussian noise.
#pragma once

#include "channels/channel.hpp"
#include "codes/simd/gaussian.hpp"

namespace fecsim {

// The chance that a standard Gaussian variable is above x.
long double gaussian_tail(long double x);

// On a signal of +1 or -1, and perhaps quantised.
class detail::GaussianNoise {
 public:
  // `esn0` is that of one bit, as a ratio. Without `bits` the values are not quantised.
  GaussianNoise(double esn0, std::optional<size_t> bits);

  double sigma() const { return sigma_; }
  const Quantiser& quantiser() const { return quantiser_; }
  // The probability that a quantised value falls in the cell of 2 `cell` + 1, if the signal is `mean`.
  long double chance_of_cell(uint32_t cell, double mean) const;

  // Leaves the values, times `gain`, and their signs.
  void add_to(const Batch& words, float gain, RandomStream& random) const;
  // The same, rounded for a decoder. There must be no quantiser.
  void add_to(Rows bits, float gain, const Rounding& rounding, const RoundedValues& rounded,
              RandomStream& random) const;

 private:
  double sigma_;
  Quantiser quantiser_;
};
using detail::GaussianNoise;

}  // namespace fecsim
