// Against the output law Q that is proportional to (the mean over x of W(y | x)^s)^(1 / s), the likelihood ratio of a
// word is e^(K(1) - D). So for any s and theta, no code of M words errs less often than
//
//   E min(1, e^(D - theta)) - e^(K(1) - theta) / M,
//
// which is greatest where Q(D < theta) = 1 / M. The minimum is concave in e^D, so a blur of D that keeps the mean of
// e^D only lowers the figure.
#include "sim/theory/limits/contour.hpp"
#include "sim/theory/limits/line_search.hpp"

namespace fecsim {
namespace {

constexpr double kLogOfLeastDouble = -750;
constexpr double kStepsOfAConverse = 2e8;

// The true value for one s is between e^log_value and about 1 + `slack` times that.
struct Placed {
  double log_value = -INFINITY;
  double slack = INFINITY;
};

class Converse {
 public:
  Converse(const SoftWord& word, double s, Budget& budget)
      : word_(word), budget_(budget), doubt_(word, s, budget), log_mass_(doubt_.at(1).log_mean) {}

  // The saddle point gives a first theta, and each inversion a better one.
  double log_value() {
    const double s = doubt_.s();
    const auto log_excess = [&](double log_gap) {
      const double gap = std::exp(log_gap);
      const auto [log_mean, mean, spread] = doubt_.at(1 - gap);
      return log_mean - log_mass_ + gap * mean + log_scaled_tail(gap * spread) + word_.log_size;
    };
    const double log_s = std::log(s);
    c_ = 1 - std::exp(falling_root(log_excess, {log_s, 0.1, log_s - 20, std::max(log_s, 0.0) + 6}, 1e-5));
    const auto [log_mean, mean, spread] = doubt_.at(c_);
    if (c_ > 0 && log_mean - c_ * mean < kLogOfLeastDouble) return kLogOfLeastDouble;
    theta_ = mean;
    spread_ = spread;
    blur_ = 0.1 * std::min(1.0, std::sqrt(spread));
    depth_ = 12 + 2 * std::log1p(spread);
    Placed best;
    for (int attempt = 0; attempt < 6 && best.slack > 0.01; ++attempt, depth_ += 2) {
      if (const Placed placed = invert(); placed.slack < best.slack) best = placed;
    }
    return best.log_value;
  }

 private:
  // Of the blurred D.
  double log_chernoff(double c) { return doubt_.at(c).log_mean - c * theta_ - blur_ * blur_ * c * (1 - c) / 2; }

  // The transform of min(1, e^x) is 1 / (z (1 - z)). The contour goes where the integrand is least: between the poles,
  // or left of both, where it gives the mean less 1.
  double tilt_of_contour() {
    const auto log_size = [&](double c) { return log_chernoff(c) - std::log(std::abs(c * (1 - c))); };
    const auto between = [](double x) { return 1 / (1 + std::exp(-x)); };
    const double margin = 1 / (spread_ + 2);
    const double guess = std::clamp(c_, margin, 1 - margin);
    const Evaluated inside =
        descend([&](double x) { return log_size(between(x)); },
                {std::log(guess / (1 - guess)), std::min(0.5, margin / (guess * (1 - guess)))}, 0.1);
    if (inside.value < -8 - std::log1p(spread_) && c_ > 0) return between(inside.x);
    const double distance = std::max(-c_, 1 / (spread_ + blur_));
    const Evaluated outside = descend([&](double x) { return log_size(-std::exp(x)); }, {std::log(distance), 0.3}, 0.1);
    return inside.value < outside.value ? between(inside.x) : -std::exp(outside.x);
  }

  Placed invert() {
    const double c = tilt_of_contour();
    const double log_scale = log_chernoff(c);
    const auto rise = [&](double step) { return log_chernoff(c + step) - log_scale; };
    const double reach = 2 * std::sqrt(depth_) / (doubt_.at(c).spread + blur_);
    const Copies above = period_for(rise, std::min(reach, c > 0 ? 1 - c : -c), depth_);
    const Copies below = period_for(rise, c > 0 ? -std::min(reach, c) : -reach, depth_);
    // The blur's mean of -blur^2 / 2 is taken into theta.
    Contour density{c, theta_ + blur_ * blur_ / 2, std::max(above.period, below.period), log_scale};
    add_terms(density, doubt_, word_.n, blur_, depth_, budget_);
    const Contour accepted = density.times([](Complex z) { return 1.0 / (1.0 - z); });
    const Contour capped = accepted.times([](Complex z) { return 1.0 / z; });

    const auto allowed = [&](double shift) {
      return std::exp(log_mass_ - word_.log_size - theta_ - log_scale - (1 - c) * shift);
    };
    const double room = std::min(density.period / 8, 4 / (1 - c));
    const double shift = falling_root(
        [&](double x) {
          budget_.spend(5 * static_cast<double>(density.terms.size()));
          return allowed(x) - accepted.sum(x);
        },
        {0, room / 8, -room, room}, 1e-4 * std::min(1.0, room));
    theta_ += shift;
    if (std::abs(shift) == room) return {};
    theta_ -= shift;

    double error = density.cut_off / density.z(density.terms.size() - 1).imag() + 1e-15 * word_.n;
    for (const Copies& copies : {above, below}) error += 2 * std::exp(-depth_ - copies.step * shift);
    const double log_unit = log_scale - c * shift;
    const double rest = capped.sum(shift) - allowed(shift) - error;
    const double value = c > 0 ? rest : 1 + std::exp(log_unit) * rest;
    const double share = (c > 0 ? 1 : std::exp(log_unit)) / value;
    const double blurred_away = share * blur_ * blur_ / 2 * std::abs(density.sum(shift));
    theta_ += shift;
    if (!(value > 0)) return {};
    const Placed placed{std::log(value) + (c > 0 ? log_unit : 0), 2 * share * error + blurred_away};
    if (blurred_away > 0.007) blur_ *= std::max(0.2, std::sqrt(0.004 / blurred_away));
    return placed;
  }

  const SoftWord& word_;
  Budget& budget_;
  Doubt doubt_;
  double log_mass_;  // K(1)
  double theta_ = 0;
  double c_ = 0;  // the tilt that makes the first theta typical
  double spread_ = 0;
  double blur_ = 0;
  double depth_ = 0;
};

}  // namespace

double soft_converse(const SoftWord& word, Budget& budget) {
  // With no redundancy the best code is every word, and s is infinite. No smaller code needs to err more.
  const double log_all_right = word.n * std::log1p(-std::erfc(std::sqrt(0.5) / word.sigma) / 2);
  const double log_spare = word.n * std::log(2.0) - word.log_size;
  if (log_spare < 1e-12 * word.log_size) return -std::expm1(log_all_right + (log_spare > -1e-6 ? 0 : log_spare));
  if (log_all_right == 0 || word.log_size == 0) return 0;

  const double start = log_s_of_errors(word, word.log_size, budget);
  const double s = std::exp(start);
  Doubt doubt(word, s, budget);
  // Far above capacity Arimoto's bound, which follows from this one, is as good.
  if (const double log_right = doubt.at(1).log_mean + (1 / s - 1) * word.log_size; s > 1 && log_right < -7)
    return -std::expm1(log_right);

  const double step = 0.7 / std::sqrt(1 + std::abs(1 - s) * s * std::pow(doubt.at(1 - s).spread, 2) / 4);
  const auto [least, most] = log_s_range(word);
  const Line log_s_line{start, step, least, most};
  double log_best = kLogOfLeastDouble;
  // Every s gives a bound, so the search may be cut short. Only a high rate with next to no noise needs that.
  budget.within(kStepsOfAConverse, [&](Budget& part) {
    const auto loss = [&](double log_s) {
      const double log_value = std::max(Converse(word, std::exp(log_s), part).log_value(), kLogOfLeastDouble);
      log_best = std::max(log_best, log_value);
      return -log_value;
    };
    descend(loss, log_s_line, 0.005);
  });
  budget.spend(1);  // throws if it was the whole budget that ran out
  const double value = std::exp(log_best);
  return value < std::numeric_limits<double>::min() ? 0 : value;
}

}  // namespace fecsim
