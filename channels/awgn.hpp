// Binary phase-shift keying through additive white Gaussian noise.
#pragma once

#include "channels/channel.hpp"
#include "codes/simd/gaussian.hpp"

namespace fecsim {

// The chance that a standard Gaussian variable is above x.
long double gaussian_tail(long double x);

// Its `law` and `capacity` are those of its signs: a binary symmetric channel.
class GaussianChannel : public Channel {
 public:
  // `esn0` is that of one bit, as a ratio. Without `bits` the values are not quantised.
  GaussianChannel(double esn0, std::optional<size_t> bits, size_t symbols_per_trial, size_t axes = 1);

  void transmit(const Batch& words, RandomStream& random) const override { transmit_amplified(1, words, random); }
  // Gives LLRs, if `gain` is theirs, with no second pass over the values.
  void transmit_amplified(float gain, const Batch& words, RandomStream& random) const;
  Damage worst_damage() const override { return {.errors = symbols_per_trial_, .span = symbols_per_trial_}; }
  NoiseLaw law() const override { return IndependentHits{.p_error = p_}; }
  size_t bits_per_symbol() const override { return axes(); }
  bool gives_soft_values() const override { return quantiser_.cells != 1; }
  std::optional<Likelihoods> likelihoods(const Link& link) const override;

  // The probability that a quantised value falls in the cell of 2 `cell` + 1, if the signal is `mean`.
  long double chance_of_cell(uint32_t cell, double mean) const;

  // Of the noise, where the signal is +1 or -1.
  double sigma() const { return sigma_; }
  const Quantiser& quantiser() const { return quantiser_; }
  // The bits that share a symbol: 2 for QPSK.
  size_t axes() const { return axes_; }

 private:
  double sigma_;
  double p_;
  Quantiser quantiser_;
  size_t symbols_per_trial_;
  size_t axes_;
};

}  // namespace fecsim
