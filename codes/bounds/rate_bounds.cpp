#include "codes/bounds/rate_bounds.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "codes/bounds/bracketed.hpp"

namespace fecsim {
namespace {

constexpr double kHalfRateDelta = 0.11002786443835955;  // where the binary entropy is 1/2

double theta(double q) { return 1 - 1 / q; }

// The exponent of a ball of relative radius x.
double entropy(double q, double x) {
  if (x <= 0) return 0;
  if (x >= theta(q)) return 1;
  return std::min(1.0, (x * std::log((q - 1) / x) - (1 - x) * std::log1p(-x)) / std::log(q));
}

double gilbert_rate(double q, double delta) { return 1 - entropy(q, delta); }

double singleton_rate(double /*q*/, double delta) { return 1 - delta; }

double plotkin_rate(double q, double delta) { return std::max(0.0, 1 - delta / theta(q)); }

double hamming_rate(double q, double delta) { return 1 - entropy(q, delta / 2); }

double elias_rate(double q, double delta) { return 1 - entropy(q, theta(q) * (1 - std::sqrt(plotkin_rate(q, delta)))); }

double mrrw1_rate(double q, double delta) {
  if (delta == 0) return 1;
  if (delta >= theta(q)) return 0;
  const double root = std::sqrt((q - 1) * (1 - delta)) - std::sqrt(delta);
  return entropy(q, root * root / q);
}

double mrrw2_rate(double q, double delta) {
  const double first = mrrw1_rate(q, delta);
  if (delta == 0 || delta >= 0.273) return first;  // from there on the best u is the last, which gives the first bound
  const auto g = [](double x) { return entropy(2, (1 - std::sqrt(std::max(0.0, 1 - x))) / 2); };
  const auto rate = [&](double u) { return 1 + g(u * u) - g(u * u + 2 * delta * u + 2 * delta); };
  return std::min(first, lowest_between(rate, 0, 1 - 2 * delta));
}

// An outer MDS code, and the best inner code on Gilbert's curve whose relative distance is at most `widest`.
double concatenated(double q, double delta, double widest) {
  if (delta == 0) return 1;
  if (delta >= widest) return 0;
  return -lowest_between([&](double inner) { return -gilbert_rate(q, inner) * (1 - delta / inner); }, delta, widest);
}

double zyablov_rate(double q, double delta) { return concatenated(q, delta, theta(q)); }

// Justesen's inner codes have a rate of at least 1/2.
double justesen_rate(double q, double delta) { return concatenated(q, delta, kHalfRateDelta); }

constexpr std::array<RateBound, 9> kRateBounds{{
    {"gilbert", "lower bound (Gilbert-Varshamov): some codes reach this rate", false, gilbert_rate},
    {"singleton", "upper bound on the rate (Singleton)", false, singleton_rate},
    {"plotkin", "upper bound on the rate (Plotkin)", false, plotkin_rate},
    {"hamming", "upper bound on the rate (Hamming, sphere packing)", false, hamming_rate},
    {"elias", "upper bound on the rate (Elias-Bassalygo)", false, elias_rate},
    {"mrrw1", "upper bound on the rate (the first of McEliece, Rodemich, Rumsey and Welch)", false, mrrw1_rate},
    {"mrrw2", "upper bound on the rate (the second of McEliece, Rodemich, Rumsey and Welch)", true, mrrw2_rate},
    {"justesen", "lower bound (Justesen): his explicit codes reach this rate", true, justesen_rate},
    {"zyablov", "lower bound (Zyablov): concatenated codes reach this rate", false, zyablov_rate},
}};

}  // namespace

std::span<const RateBound> rate_bounds() { return kRateBounds; }

}  // namespace fecsim
