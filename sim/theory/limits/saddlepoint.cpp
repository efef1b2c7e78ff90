#include "sim/theory/limits/saddlepoint.hpp"

#include <numbers>
#include <numeric>

#include "channels/awgn.hpp"
#include "sim/estimate/binomial.hpp"

namespace fecsim {
namespace {

constexpr double kLn2 = std::numbers::ln2;

// Q(|z|) e^(z^2 / 2), with the sign of z.
double scaled_tail(double z) {
  const long double size = std::abs(z);
  return std::copysign(static_cast<double>(size > 100 ? 1 / (size * std::sqrt(2 * std::numbers::pi))
                                                      : gaussian_tail(size) * std::exp(size * size / 2)),
                       z);
}

// For a function that falls.
template <class Function>
double root_between(double low, double high, const Function& function) {
  for (int i = 0; i < 32; ++i) {
    const double middle = std::midpoint(low, high);
    (function(middle) > 0 ? low : high) = middle;
  }
  return low;
}

// The output law Q is proportional to (mean over x of W(y | x)^s)^(1/s), which attains the error exponent. Under the
// tilted law, x has chances in the ratio of the W^s.
struct Tilt {
  double log_mass;   // of Q before it is normalised: minus Gallager's E0 at rho = 1/s - 1
  double log_ratio;  // the mean of ln(2 P(x | y))
  double of_input;   // the mean over y of the variance of ln W given y
  double variance;   // of ln(2 P(x | y))

  Tilt(double sigma, double s) {
    const double step = sigma * std::min(0.25, sigma / (2 * s));
    const double slope = 2 / (sigma * sigma);
    const auto steps = static_cast<size_t>((1 + 9 * sigma) / step);
    const auto log_density = [&](double y) {
      return (std::log1p(std::exp(-s * slope * y)) - kLn2) / s - (y - 1) * (y - 1) * slope / 4;
    };
    double peak = -INFINITY;
    for (size_t i = 0; i < steps; i += 8) peak = std::max(peak, log_density(static_cast<double>(i) * step));
    std::array<double, 4> sums{};
    for (size_t i = 0; i < steps; ++i) {
      const double y = (static_cast<double>(i) + 0.5) * step;
      const double weight = std::exp(log_density(y) - peak);
      const double gap = s * slope * y;
      const double rare = 1 / (1 + std::exp(gap));
      const double mean = kLn2 + std::log1p(-rare) - rare * gap;
      const double spread = rare * (1 - rare) * gap * gap;
      sums = {sums[0] + weight, sums[1] + weight * mean, sums[2] + weight * spread,
              sums[3] + weight * (mean * mean + spread)};
    }
    log_mass = peak + std::log(2 * step * sums[0] / sigma / std::sqrt(2 * std::numbers::pi));
    log_ratio = sums[1] / sums[0];
    of_input = sums[2] / sums[0] / (s * s);
    variance = std::max(1e-300, sums[3] / sums[0] - log_ratio * log_ratio);
  }
};

// The best test between the channel and Q misses the one as often as any code errs, if it takes Q for it once in M
// (Polyanskiy, Poor and Verdu). Its statistic is the sum of the ln(2 P(x | y)), over s.
long double converse(double n, double log_size, double sigma) {
  const double s = std::exp(root_between(-25, 2, [&](double log_s) {
    const Tilt tilt(sigma, std::exp(log_s));
    return log_size - n * tilt.log_ratio + std::log(scaled_tail(std::sqrt(n * tilt.variance)));
  }));
  const Tilt tilt(sigma, s);
  const double rho = 1 / s - 1;
  const long double miss = std::exp(static_cast<long double>(n * (tilt.log_mass + rho * tilt.log_ratio))) *
                           scaled_tail(rho * std::sqrt(n * tilt.variance));
  return rho < 0 ? 1 + miss : miss;
}

// M - 1 times the chance that a random word is at least as near as the one sent.
long double random_union(size_t n, double log_size, double sigma) {
  long double sum = 0;
  for (size_t w = 0; w <= n; ++w)
    sum +=
        binomial_probability(n, w, 0.5L) * (w == 0 ? 1 : gaussian_tail(std::sqrt(static_cast<long double>(w)) / sigma));
  return sum == 0 ? 0 : std::exp(log_size + std::log(sum));
}

// After Font-Segura, Vazquez-Vilar, Martinez, Guillen i Fabregas and Lancho, but with the pairwise probability's factor
// inside the saddle-point equation, which short codes need. At rho = 1 it is scaled to meet the exact union.
long double rcu(size_t length, double log_size, double sigma) {
  const auto n = static_cast<double>(length);
  const auto log_rivals = [&](double rho, const Tilt& tilt) {
    return log_size + std::log(scaled_tail(std::sqrt(n * tilt.of_input) / (1 + rho))) -
           (rho == 0 ? 1 : std::log1p(rho) / rho) / 2;
  };
  const auto log_term = [&](double rho, const Tilt& tilt) -> long double {
    return n * tilt.log_mass + rho * log_rivals(rho, tilt);
  };
  const double rho = root_between(-0.8, 4, [&](double guess) {
    const Tilt tilt(sigma, 1 / (1 + guess));
    return n * tilt.log_ratio - log_rivals(guess, tilt);
  });
  const Tilt tilt(sigma, 1 / (1 + rho));
  const double curvature = tilt.variance - tilt.of_input * rho / std::pow(1 + rho, 3);  // minus that of E0
  const double spread = std::sqrt(n * std::max(curvature, 0.0));
  const double tails = scaled_tail(rho * spread) + scaled_tail((1 - rho) * spread);
  const long double all = random_union(length, log_size, sigma);
  const long double at_one = log_term(1, Tilt(sigma, 0.5));
  if (rho > 1)
    return std::min(1.0L,
                    rho > 3.9 ? all : all * std::clamp(1 + tails * std::exp(log_term(rho, tilt) - at_one), 0.5L, 1.0L));
  const long double scale = rho > 0 && all > 0 && std::isfinite(all) ? rho * (std::log(all) - at_one) : 0;
  return std::min((rho < 0 ? 1 : 0) + tails * std::exp(log_term(rho, tilt) + scale), 1.0L);
}

}  // namespace

ErrorBounds soft_error_bounds(size_t n, double message_bits, double sigma) {
  // With less noise the converse is below any double, and only equal codewords are left of the RCU bound.
  constexpr double kLeastSigma = 1.0 / 40;
  const double log_size = message_bits * kLn2;
  const long double reached = rcu(n, log_size + std::log1p(-std::exp(-log_size)), std::max(sigma, kLeastSigma));
  return {sigma < kLeastSigma ? 0 : std::min(reached, converse(static_cast<double>(n), log_size, sigma)), reached};
}

}  // namespace fecsim
