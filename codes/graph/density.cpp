#include "codes/graph/density.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fecsim {
namespace {

constexpr size_t kPoints = LlrDensity::kPoints;
constexpr size_t kCertain = kPoints - 1;

double size_at(size_t point) {
  return point == kCertain ? INFINITY : static_cast<double>(point) * LlrDensity::kSpacing;
}
double wrong_sign(double size) { return 1 / (1 + std::exp(size)); }
double either_but_not_both(double a, double b) { return a + b - 2 * a * b; }
double entropy(double p) { return p > 0 ? -(p * std::log2(p) + (1 - p) * std::log2(1 - p)) : 0; }

// A size, as the grid point below it and the share that goes to the next.
struct Between {
  size_t point;
  double upper;

  static Between of(double p_wrong) {
    const double steps = p_wrong > 0 ? std::log((1 - p_wrong) / p_wrong) / LlrDensity::kSpacing : kPoints;
    const auto point = static_cast<size_t>(std::clamp<double>(steps, 0, kCertain - 1));
    const double below = entropy(wrong_sign(size_at(point)));
    const double above = entropy(wrong_sign(size_at(point + 1)));
    return {point, std::clamp((below - entropy(p_wrong)) / (below - above), 0.0, 1.0)};
  }

  void add_to(LlrDensity& density, double mass) const {
    density.mass[point] += mass * (1 - upper);
    density.mass[point + 1] += mass * upper;
  }
};

// What two sizes give, for i <= j.
struct Tables {
  std::array<std::array<double, kPoints>, kPoints> disagree;
  std::array<std::array<Between, kPoints>, kPoints> parity;
  std::array<double, kPoints> doubt;

  Tables() {
    for (size_t i = 0; i < kPoints; ++i) {
      doubt[i] = entropy(wrong_sign(size_at(i)));
      for (size_t j = 0; j < kPoints; ++j) {
        disagree[i][j] = either_but_not_both(wrong_sign(size_at(i)), wrong_sign(size_at(j)));
        parity[i][j] = Between::of(disagree[i][j]);
      }
    }
  }
};

const Tables& tables() {
  static const Tables kTables;
  return kTables;
}

// Calls `visit(i, j, mass)` for each pair of points with i <= j.
template <class Visit>
void for_each_pair(const LlrDensity& a, const LlrDensity& b, const Visit& visit) {
  for (size_t j = 0; j < kPoints; ++j) {
    for (size_t i = 0; i < j; ++i) visit(i, j, a.mass[i] * b.mass[j] + a.mass[j] * b.mass[i]);
    visit(j, j, a.mass[j] * b.mass[j]);
  }
}

}  // namespace

LlrDensity LlrDensity::certain() {
  LlrDensity density = empty();
  density.mass[kCertain] = 1;
  return density;
}

LlrDensity LlrDensity::of_bsc(double p) {
  LlrDensity density = empty();
  Between::of(p).add_to(density, 1);
  return density;
}

LlrDensity LlrDensity::of_gaussian(double sigma) {
  LlrDensity density = empty();
  for (int i = -800; i <= 800; ++i) {
    const double noise = i / 100.0;
    Between::of(wrong_sign(2 * std::abs(1 + sigma * noise) / (sigma * sigma)))
        .add_to(density, std::exp(-noise * noise / 2));
  }
  density.normalise(1);
  return density;
}

double LlrDensity::doubt() const { return std::inner_product(mass.begin(), mass.end(), tables().doubt.begin(), 0.0); }

void LlrDensity::add(const LlrDensity& other, double weight) {
  for (size_t i = 0; i < kPoints; ++i) mass[i] += weight * other.mass[i];
}

// By its own sum, since a rounding error in that would grow with every iteration. Tiny masses would turn subnormal.
void LlrDensity::normalise(double) {
  const double sum = std::accumulate(mass.begin(), mass.end(), 0.0);
  for (double& share : mass) share = share > 1e-20 * sum ? share / sum : 0;
}

LlrDensity at_column(const LlrDensity& a, const LlrDensity& b) {
  const auto& disagree = tables().disagree;
  std::array<double, 2 * kPoints> sums{};
  LlrDensity result = LlrDensity::empty();
  for_each_pair(a, b, [&](size_t i, size_t j, double mass) {
    const double against = j == kCertain ? 0 : mass * disagree[j][i];
    sums[i + j] += mass - against;
    result.mass[j - i] += against;
  });
  for (size_t i = 0; i < sums.size(); ++i) result.mass[std::min(i, kCertain)] += sums[i];
  return result;
}

LlrDensity at_check(const LlrDensity& a, const LlrDensity& b) {
  const auto& parity = tables().parity;
  LlrDensity result = LlrDensity::empty();
  for_each_pair(a, b, [&](size_t i, size_t j, double mass) { parity[j][i].add_to(result, mass); });
  return result;
}

}  // namespace fecsim
