#include "codes/polar/construction.hpp"

#include <cmath>
#include <numbers>

namespace fecsim {
namespace {

// The bits of a position, from the highest, say whether each stage makes its channel worse or better.
template <class Quality, class Worse, class Better>
std::vector<Quality> polarise(size_t n, Quality start, const Worse& worse, const Better& better) {
  std::vector<Quality> qualities(n, start);
  for (size_t count = 1; count < n; count *= 2) {
    for (size_t i = count; i-- > 0;) {
      const Quality quality = qualities[i];
      qualities[2 * i] = worse(quality);
      qualities[2 * i + 1] = better(quality);
    }
  }
  return qualities;
}

template <class Quality>
Positions worst_first(const std::vector<Quality>& qualities) {
  Positions order = complement({}, qualities.size());
  std::ranges::stable_sort(order, {}, [&](size_t position) { return qualities[position]; });
  return order;
}

// Of 1 - (1 - x)^2, from that of x.
double log_of_either(double log_x) {
  const double miss = -std::expm1(log_x);
  return miss < 0.5 ? std::log1p(-miss * miss) : log_x + std::log1p(miss);
}

// phi(m) = 1 - E tanh(L / 2) for an LLR of mean m. Chung's two fits meet at kLargeMean, and a quadratic replaces the
// first where that would pass 1.
constexpr double kSmallMean = 0.867861;
constexpr double kLargeMean = 14.394;

double log_phi(double mean) {
  if (mean < kSmallMean) return (0.0564 * mean - 0.485) * mean;
  if (mean < kLargeMean) return 0.0218 - 0.4527 * std::pow(mean, 0.86);
  return std::log(std::sqrt(std::numbers::pi / mean) * (1 - 10 / (7 * mean))) - mean / 4;
}

double mean_with(double logarithm) {
  if (logarithm > log_phi(kSmallMean))
    return -2 * logarithm / (0.485 + std::sqrt(0.485 * 0.485 + 4 * 0.0564 * logarithm));
  if (logarithm > log_phi(kLargeMean)) return std::pow((0.0218 - logarithm) / 0.4527, 1 / 0.86);
  double mean = std::max(kLargeMean, -4 * logarithm);
  for (int i = 0; i < 8; ++i) mean += (log_phi(mean) - logarithm) / (0.25 + 0.5 / mean);
  return mean;
}

}  // namespace

Positions order_for_gaussian_noise(size_t n, double esn0) {
  return worst_first(polarise(
      n, 4 * esn0, [](double mean) { return mean_with(log_of_either(log_phi(mean))); },
      [](double mean) { return 2 * mean; }));
}

// In the log-odds t of surviving, which keep their precision at both ends, squaring the chance of loss gives
// t + ln(e^t + 2).
Positions order_for_erasures(size_t n, double p) {
  const auto better = [](double t) {
    return t > 0 ? 2 * t + std::log1p(2 * std::exp(-t)) : t + std::log(std::exp(t) + 2);
  };
  return worst_first(polarise(
      n, std::log1p(-p) - std::log(p), [&](double t) { return -better(-t); }, better));
}

Positions order_by_row_weight(size_t n) {
  using Weights = std::pair<size_t, double>;
  const double beta = std::sqrt(std::numbers::sqrt2);
  return worst_first(polarise(
      n, Weights(), [&](const Weights& w) { return Weights(w.first, beta * w.second); },
      [&](const Weights& w) { return Weights(w.first + 1, beta * w.second + 1); }));
}

}  // namespace fecsim
