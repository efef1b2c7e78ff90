#include "codes/graph/density.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fecsim {
namespace {

constexpr size_t kCertain = LlrDensity::kPoints - 1;
// A check's output is less than a step below its smaller input, unless the other input is within this many steps.
constexpr size_t kNear = 3;

using Masses = decltype(LlrDensity::mass);
using ByPoint = std::array<float, kCertain>;

double size_at(size_t point) {
  return point >= kCertain ? INFINITY : static_cast<double>(point) * LlrDensity::kSpacing;
}
double wrong_sign(double size) { return 1 / (1 + std::exp(size)); }
double wrong_at(size_t point) { return wrong_sign(size_at(point)); }
double either_but_not_both(double a, double b) { return a + b - 2 * a * b; }
double entropy(double p) { return p > 0 ? -(p * std::log(p) + (1 - p) * std::log1p(-p)) : 0; }

// A size, as the grid point below it and the share that goes to the next.
struct Between {
  size_t point;
  double upper;

  static Between of(double p_wrong) {
    const double steps = p_wrong > 0 ? std::log((1 - p_wrong) / p_wrong) / LlrDensity::kSpacing : kCertain;
    const auto point = static_cast<size_t>(std::clamp<double>(steps, 0, kCertain - 1));
    const double below = entropy(wrong_at(point));
    return {point, std::clamp((below - entropy(p_wrong)) / (below - entropy(wrong_at(point + 1))), 0.0, 1.0)};
  }
};

struct Tables {
  Masses ignorance{};  // 4 p (1 - p), for the chance p of the wrong sign
  Masses knowledge{};  // 1 less that
  // The chance of the signed LLR x is e^(x / 2) times an even function, which is the mass times the first of these.
  ByPoint to_even{};
  ByPoint from_even{};
  // At a check with a far larger input, the share that falls a step is nearly in proportion to that input's ignorance.
  ByPoint slip{};
  // With an input that is a few steps larger: the share that falls, by those steps, the fall and the smaller point.
  std::array<std::array<ByPoint, kNear + 1>, kNear> near{};

  Tables() {
    knowledge[kCertain] = 1;
    for (size_t i = 0; i < kCertain; ++i) {
      const double p = wrong_at(i);
      ignorance[i] = static_cast<float>(4 * p * (1 - p));
      knowledge[i] = static_cast<float>((1 - 2 * p) * (1 - 2 * p));
      from_even[i] = static_cast<float>(i == 0 ? 1 : 2 * std::cosh(size_at(i) / 2));
      to_even[i] = 1 / from_even[i];
      const double far = wrong_sign(size_at(i) + (kNear + 2) * LlrDensity::kSpacing);
      if (i > 0)
        slip[i] = static_cast<float>((1 - Between::of(either_but_not_both(p, far)).upper) / (4 * far * (1 - far)));
      for (size_t gap = 0; gap < kNear; ++gap) {
        const auto [point, upper] = Between::of(either_but_not_both(p, wrong_at(i + gap)));
        near[gap][i - point][i] += static_cast<float>(1 - upper);
        near[gap][i - std::min(point + 1, i)][i] += static_cast<float>(upper);
      }
    }
  }
};

const Tables& tables() {
  static const Tables kTables;
  return kTables;
}

// Products of smaller masses would be subnormal, which is slow.
float kept(float mass) { return mass > 1e-14F ? mass : 0; }

// In four running sums, which the compiler keeps in one vector.
template <class Term>
float sum_over(size_t count, const Term& term) {
  std::array<float, 4> sums{};
  for (size_t i = 0; i < count; i += 4) {
    for (size_t lane = 0; lane < 4; ++lane) sums[lane] += term(i + lane);
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

float mean_of(const Masses& values, const Masses& mass) {
  return sum_over(mass.size(), [&](size_t i) { return values[i] * mass[i]; });
}

void add_size(LlrDensity& density, double size, double mass) {
  const auto [point, upper] = Between::of(wrong_sign(size));
  density.mass[point] += static_cast<float>(mass * (1 - upper));
  density.mass[point + 1] += static_cast<float>(mass * upper);
}

}  // namespace

LlrDensity LlrDensity::certain() {
  LlrDensity density = empty();
  density.mass[kCertain] = 1;
  return density;
}

LlrDensity LlrDensity::of_bsc(double p, size_t copies) {
  const auto n = static_cast<double>(copies);
  LlrDensity density = empty();
  double log_chance = n * std::log1p(-p);
  for (double flips = 0; flips <= n; ++flips) {
    add_size(density, std::abs(n - 2 * flips) * std::log((1 - p) / p), std::exp(log_chance));
    log_chance += std::log((n - flips) / (flips + 1) * p / (1 - p));
  }
  density.normalise();
  return density;
}

LlrDensity LlrDensity::of_gaussian(double sigma, size_t copies) {
  const double spread = 2 * std::sqrt(static_cast<double>(copies)) / sigma;
  LlrDensity density = empty();
  for (int i = -400; i <= 400; ++i) {
    const double noise = i / 50.0;
    add_size(density, spread * std::abs(spread / 2 + noise), std::exp(-noise * noise / 2));
  }
  density.normalise();
  return density;
}

double LlrDensity::doubt() const { return mean_of(tables().ignorance, mass) / mean_of(tables().knowledge, mass); }

double LlrDensity::bhattacharyya() const {
  return mass[0] + 2 * std::inner_product(&mass[1], &mass[kCertain], &tables().to_even[1], 0.0);
}

void LlrDensity::add(const LlrDensity& other, double weight) {
  for (size_t i = 0; i < mass.size(); ++i) mass[i] += static_cast<float>(weight) * other.mass[i];
}

// By its own sum, since a rounding error in that would grow with every iteration.
void LlrDensity::normalise() {
  const float sum = sum_over(mass.size(), [&](size_t i) { return mass[i]; });
  for (float& share : mass) share /= sum;
  for (float& share : mass) share = kept(share);
}

// The even functions are convolved. What passes the end of the grid is certain.
LlrDensity at_column(const LlrDensity& a, const LlrDensity& b) {
  const Tables& table = tables();
  std::array<float, 3 * kCertain> even_b{};  // from -kCertain on
  for (size_t i = 0; i < kCertain; ++i) even_b[kCertain + i] = b.mass[i] * table.to_even[i];
  for (size_t i = 1; i < kCertain; ++i) even_b[kCertain - i] = even_b[kCertain + i];
  ByPoint sums{};
  for (size_t j = 0; j < kCertain; ++j) {
    const float even_a = a.mass[j] * table.to_even[j] * (j == 0 ? 0.5F : 1);
    if (even_a == 0) continue;
    for (size_t i = 0; i < kCertain; ++i) sums[i] += even_a * (even_b[kCertain + i - j] + even_b[kCertain + i + j]);
  }
  LlrDensity result = LlrDensity::empty();
  for (size_t i = 0; i < kCertain; ++i) result.mass[i] = kept(sums[i] * table.from_even[i]);
  result.mass[kCertain] = std::max(0.0F, 1 - sum_over(kCertain, [&](size_t i) { return result.mass[i]; }));
  return result;
}

// Each pair of sizes is counted at the smaller. The far pairs need only sums over the larger, so the work is linear.
LlrDensity at_check(const LlrDensity& a, const LlrDensity& b) {
  const Tables& table = tables();
  std::array<ByPoint, 4> beyond;  // the mass and the ignorance of a, and those of b
  std::array<float, 4> sums{};
  for (size_t i = kCertain; i-- > 0;) {
    const size_t far = i + kNear;
    sums = {sums[0] + a.mass[far], sums[1] + a.mass[far] * table.ignorance[far], sums[2] + b.mass[far],
            sums[3] + b.mass[far] * table.ignorance[far]};
    for (size_t which = 0; which < 4; ++which) beyond[which][i] = sums[which];
  }
  std::array<Masses, kNear + 1> fallen{};  // by the fall and the smaller point
  for (size_t i = 0; i < kCertain; ++i) {
    const float slipped = table.slip[i] * (b.mass[i] * beyond[1][i] + a.mass[i] * beyond[3][i]);
    const std::array<float, kNear> pairs{a.mass[i] * b.mass[i], a.mass[i] * b.mass[i + 1] + a.mass[i + 1] * b.mass[i],
                                         a.mass[i] * b.mass[i + 2] + a.mass[i + 2] * b.mass[i]};
    const std::array<float, kNear + 1> of_far{b.mass[i] * beyond[0][i] + a.mass[i] * beyond[2][i] - slipped, slipped};
    for (size_t fall = 0; fall <= kNear; ++fall) {
      fallen[fall][i] = of_far[fall] + pairs[0] * table.near[0][fall][i] + pairs[1] * table.near[1][fall][i] +
                        pairs[2] * table.near[2][fall][i];
    }
  }
  LlrDensity result = LlrDensity::empty();
  for (size_t i = 0; i < kCertain; ++i)
    result.mass[i] = kept(fallen[0][i] + fallen[1][i + 1] + fallen[2][i + 2] + fallen[3][i + 3]);
  result.mass[kCertain] = kept(a.mass[kCertain] * b.mass[kCertain]);
  return result;
}

}  // namespace fecsim
