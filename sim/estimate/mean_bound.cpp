#include "sim/estimate/mean_bound.hpp"

#include <cmath>
#include <map>
#include <numeric>

namespace fecsim {

// If the mean is m or less, the product of 1 + s (x / m - 1) over the draws has a mean of at most 1, for any stake s
// from 0 to 1. By Markov's inequality a large product therefore rules m out. Values are rounded down, which keeps that
// true, and leaves few that differ.
double least_mean(std::span<const double> values, size_t draws, double risk) {
  constexpr int kStakes = 12;
  constexpr int kBisections = 16;
  constexpr double kMantissaSteps = 64;
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(draws);
  if (!(mean > 0)) return 0;
  std::map<double, double> counts{{0, static_cast<double>(draws - values.size())}};
  for (const double value : values) {
    int exponent = 0;
    const double mantissa = std::floor(std::frexp(value / mean, &exponent) * kMantissaSteps) / kMantissaSteps;
    ++counts[exponent < -4 ? 0 : std::ldexp(mantissa, exponent)];
  }
  const auto is_ruled_out = [&](double share) {
    for (int i = 1; i <= kStakes; ++i) {
      double log_product = 0;
      for (const auto& [value, count] : counts) log_product += count * std::log1p(std::ldexp(value / share - 1, -i));
      if (log_product > std::log(kStakes / risk)) return true;
    }
    return false;
  };
  double share = 0;
  for (int i = 1; i <= kBisections; ++i) {
    if (const double next = share + std::ldexp(1.0, -i); is_ruled_out(next)) share = next;
  }
  return share * mean;
}

}  // namespace fecsim
