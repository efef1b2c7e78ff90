#include "sim/theory/limits/gaussian.hpp"

#include <numbers>

namespace fecsim {
namespace {

// Calls `visit(right, wrong)` for each size of output, with the chances that it has the sent sign and the other.
template <class Visit>
void for_each_size(const GaussianNoise& channel, const Visit& visit) {
  const double sigma = channel.sigma();
  const Quantiser& quantiser = channel.quantiser();
  for (uint32_t cell = 0; cell < quantiser.cells; ++cell)
    visit(channel.chance_of_cell(cell, 1), channel.chance_of_cell(cell, -1));
  if (quantiser.cells != 0) return;

  // The midpoint rule converges geometrically, since the integrands are even and analytic within pi sigma^2 / 2 of
  // the real line. Below sigma = 1/40 what is lost is too small for a double, so the step need shrink no further.
  const double step = std::max(sigma, 1.0 / 40) * std::min(std::max(sigma, 1.0 / 40), 1.0) / 4;
  const auto chance = [&](long double offset) {
    return step / sigma * std::exp(-offset * offset / (2 * sigma * sigma)) / std::sqrt(2 * std::numbers::pi);
  };
  const auto steps = static_cast<size_t>((1 + 10 * sigma) / step) + 1;
  for (size_t i = 0; i < steps; ++i) {
    const double size = (static_cast<double>(i) + 0.5) * step;
    visit(chance(size - 1), chance(size + 1));
  }
}

}  // namespace

bool is_soft_gaussian(const Curve& curve) {
  return std::ranges::any_of(curve.points, [&](const Point& point) {
    return point.channel->gaussian() != nullptr && decodes_softly(curve.codec, point);
  });
}

// An output of chance a, whose mirror image has chance b, falls short of one bit by log2(1 + b / a).
SoftInformation soft_information(const GaussianNoise& channel) {
  long double lost = 0;
  long double squares = 0;
  const auto add = [&](long double a, long double b) {
    if (a < 1e-2000L) return;
    const long double bits = std::log1p(b / a) / std::numbers::ln2_v<long double>;
    lost += a * bits;
    squares += a * bits * bits;
  };
  for_each_size(channel, [&](long double right, long double wrong) {
    add(right, wrong);
    add(wrong, right);
  });
  return {.capacity = {.bits = static_cast<double>(1 - lost), .lost_bits = static_cast<double>(lost)},
          .dispersion = static_cast<double>(squares - lost * lost)};
}

double normal_approximation(const Transmission& sent, const SoftInformation& information) {
  const long double n = sent.n;
  const long double margin = std::log2(n) / 2 - n * sent.excess_over(information.capacity);
  if (information.dispersion <= 0) return margin >= 0 ? 0 : 1;
  return static_cast<double>(gaussian_tail(margin / std::sqrt(n * information.dispersion)));
}

}  // namespace fecsim
