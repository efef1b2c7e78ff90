#include "sim/theory/modulation/fades.hpp"

#include <boost/math/distributions/non_central_chi_squared.hpp>
#include <cmath>

namespace fecsim {
namespace {

// Of 2 (K + 1) times the power.
boost::math::non_central_chi_squared rice_law(double k_factor) { return {2, 2 * k_factor}; }

}  // namespace

double chance_of_fade(double k_factor, double power) {
  return k_factor == 0 ? -std::expm1(-power) : cdf(rice_law(k_factor), 2 * (k_factor + 1) * power);
}

// The trapezoid rule in the logarithm. It reaches down to where the signal is lost, since errors come from there.
std::vector<FadeNode> fade_nodes(double k_factor, double mean_esn0) {
  double step = 0.25;
  while (step * step * (k_factor + 1) > 0.5) step /= 2;
  const double highest = mean_esn0 * std::pow(std::sqrt(k_factor) + 7, 2) / (k_factor + 1);
  const double lowest = std::min(mean_esn0, 1.0) * 1e-12;
  std::vector<FadeNode> nodes;
  for (auto i = static_cast<int>(std::log(lowest) / step); std::exp(i * step) < highest; ++i) {
    const double esn0 = std::exp(i * step);
    const double x = 2 * (k_factor + 1) * esn0 / mean_esn0;
    const double weight = step * x * pdf(rice_law(k_factor), x);
    if (weight > 0) nodes.push_back({esn0, weight});
  }
  return nodes;
}

}  // namespace fecsim
