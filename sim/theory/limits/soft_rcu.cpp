// The bound is E min(1, (M - 1) p), where p is the chance that a random word is at least as near as the one sent: that
// S <= 0, for the sum S of the LLRs at a random half of the places. For any s and theta it is at most
//
//   P(D > theta) + (M - 1) P(S <= 0 and D <= theta),
//
// and it would equal that if p were a function of D. It nearly is. Blurring D or keeping the copies only adds to both.
#include <numbers>

#include "sim/theory/limits/contour.hpp"
#include "sim/theory/limits/line_search.hpp"

namespace fecsim {
namespace {

constexpr double kRcuDepth = 9;

// ln E p. A random word differs in w places, and the terms rise to one peak.
double log_mean_pairwise(const SoftWord& word, Budget& budget) {
  const double n = word.n;
  const auto log_term = [&](double w) {
    budget.spend(100);
    const double x = std::sqrt(w) / word.sigma;
    return std::lgamma(n + 1) - std::lgamma(w + 1) - std::lgamma(n - w + 1) +
           (w == 0 ? 0 : log_scaled_tail(x) - x * x / 2);
  };
  const double likeliest = std::floor(n / (1 + std::exp(0.5 / (word.sigma * word.sigma))));
  const double log_peak = log_term(likeliest);
  double sum = 1;
  for (const double direction : {-1, 1}) {
    double term = 1;
    for (double w = likeliest + direction; w >= 0 && w <= n && term > 1e-17; w += direction)
      sum += term = std::exp(log_term(w) - log_peak);
  }
  return log_peak + std::log(sum) - n * std::numbers::ln2;
}

class Split {
 public:
  Split(const SoftWord& word, double s, Budget& budget)
      : n_(word.n),
        budget_(budget),
        doubt_(word, s, budget),
        typical_(doubt_.at(1 - s)),
        blur_(std::min(0.25 / s, 0.15 * typical_.spread)) {}

  // Chernoff's bound on the chance that D is beyond theta, as a share of the mean of e^(c D) and under that tilt.
  double log_share_beyond(double c) {
    return typical_.log_mean - doubt_.at(c).log_mean - (1 - doubt_.s() - c) * typical_.mean;
  }

  double log_bound(double log_rivals) {
    const Contour lost = doubtful();
    const Contour beaten = beaten_though_sure();
    const auto log_at = [&](double shift) {
      const auto log_of = [&](const Contour& contour) {
        budget_.spend(5 * static_cast<double>(contour.terms.size()));
        return contour.log_scale - contour.c * shift + std::log(std::abs(contour.sum(shift)) + contour.cut_off);
      };
      const double first = log_of(lost);
      const double second = log_rivals + log_of(beaten);
      return std::max(first, second) + std::log1p(std::exp(-std::abs(first - second)));
    };
    const double room = std::min(lost.period, beaten.period) / 3;
    return descend(log_at, {0, blur_, -room, room}, 1e-4).value;
  }

 private:
  double log_blurred(double c) const { return (blur_ * blur_ * c / 2 - typical_.mean) * c; }

  // The distance from a pole at which the integrand is least.
  double best_distance(const std::function<double(double)>& log_chernoff, double guess, double spread) const {
    const double start = guess / 2 + std::hypot(guess / 2, 1 / spread);
    const auto log_size = [&](double x) { return log_chernoff(std::exp(x)) - x; };
    return std::exp(descend(log_size, {std::log(start), std::min(0.5, 1 / (spread * start))}, 0.05).x);
  }

  // For a tilt at that distance from the pole.
  static double period_at(const std::function<double(double)>& log_chernoff, double distance, double spread) {
    const double here = log_chernoff(distance);
    const auto rise = [&](double step) { return log_chernoff(distance + step) - here; };
    const double reach = 2 * std::sqrt(kRcuDepth) / spread;
    return std::max(period_for(rise, reach, kRcuDepth).period,
                    period_for(rise, -std::min(reach, distance), kRcuDepth).period);
  }

  // P(D > theta)
  Contour doubtful() {
    const auto log_chernoff = [&](double c) { return doubt_.at(c).log_mean + log_blurred(c); };
    const double c = best_distance(log_chernoff, 1 - doubt_.s(), typical_.spread);
    Contour density{c, typical_.mean, period_at(log_chernoff, c, typical_.spread), log_chernoff(c)};
    add_terms(density, doubt_, n_, blur_, kRcuDepth + 3, budget_);
    return density.times([](Complex z) { return 1.0 / z; });
  }

  // P(S <= 0 and D <= theta), by a second inversion in S. Under the tilt e^(c D - u S), a place that is left out of S
  // has the mean A, and one that is in it B. S is 0 if all are left out, so that case is counted apart.
  Contour beaten_though_sure() {
    const double s = doubt_.s();
    // Of 2^n times the chance, without that case.
    const auto log_chernoff = [&](double c, double u) {
      const double log_out = doubt_.log_mean(c, 0);
      const double log_gain = n_ * std::log1p(std::exp(std::clamp(doubt_.log_mean(c, u) - log_out, -600.0, 600.0)));
      return n_ * log_out + log_gain + std::log(-std::expm1(-log_gain)) + log_blurred(c);
    };
    const Doubt::Nodes errors = doubt_.nodes(1 - s, 0, 0);
    const double sum_spread =
        std::sqrt(std::max(n_ * (errors.weights * errors.llrs.square() * (-s * errors.llrs).logistic()).sum(),
                           std::pow(std::min(doubt_.llr_spread(), 1 / s), 2)));
    double c = 1 - 2 * s;
    double u = s;
    const auto along_c = [&](double distance) { return log_chernoff(-distance, u); };
    const auto along_u = [&](double distance) { return log_chernoff(c, distance); };
    c = -best_distance(along_c, -c, typical_.spread);
    u = best_distance(along_u, u, sum_spread);

    Contour contour{c, typical_.mean, period_at(along_c, -c, typical_.spread), 0};
    const double log_out = doubt_.log_mean(c, 0);
    const double in_share = 1 / (1 + std::exp(log_out - doubt_.log_mean(c, u)));
    contour.log_scale = n_ * (log_out - std::log1p(-in_share) - std::numbers::ln2) + log_blurred(c);
    add_rows(contour, u, period_at(along_u, u, sum_spread), in_share);
    return contour;
  }

  // Each term in t is a sum over the frequencies w of S.
  void add_rows(Contour& contour, double u, double sum_period, double in_share) {
    const double step = 2 * std::numbers::pi / sum_period;
    const double tolerance = std::exp(-kRcuDepth - 2);
    const double centre = contour.theta / n_;
    Doubt::Nodes out;
    Doubt::Nodes in;
    Eigen::ArrayXcd turns;
    double first_size = 0;
    for (size_t row = 0;; ++row) {
      const Complex z = contour.z(row);
      const double t = z.imag();
      // B is small unless w is between -t and 0, where it keeps step with the slope of d.
      const double margin = 6 / doubt_.llr_spread() + 4 * doubt_.s() + 2 * step;
      if (t + margin > in.band) {
        out = doubt_.nodes(contour.c, 0, 2 * t + margin + 4 * contour.z(1).imag());
        in = doubt_.nodes(contour.c, u, out.band);
        turns = turns_of(-step * in.llrs);
      }
      budget_.spend(20 * static_cast<double>(out.llrs.size() + in.llrs.size()));
      const Complex a = (1 - in_share) * (out.weights * turns_of(t * (out.doubts - centre))).sum();
      const Eigen::ArrayXcd at_zero = in_share * in.weights * turns_of(t * (in.doubts - centre));
      const Complex none_in = std::exp(n_ * std::log(a));
      Complex total = none_in;
      double size = std::abs(none_in);
      for (const double direction : {1, -1}) {
        Eigen::ArrayXcd waves = at_zero;
        for (double w = 0; w < margin && w > -t - margin; w += direction * step) {
          budget_.spend(150 + 1.5 * static_cast<double>(waves.size()));
          const Complex b = waves.sum();
          const Complex term = (std::exp(n_ * std::log(a + b)) - none_in) / (Complex(u, w) * sum_period);
          if (w != 0 || direction > 0) total += term;
          size += std::abs(term);
          const double most = std::pow(std::abs(a) + std::abs(b), n_) - std::abs(none_in);
          if ((w > 0 || w < -t) && most < tolerance * tolerance) break;
          if (direction > 0) {
            waves *= turns;
          } else {
            waves *= turns.conjugate();
          }
        }
      }
      const Complex weight = std::exp(blur_ * blur_ * t * Complex(-t / 2, contour.c)) / -z;
      contour.terms.push_back(total * weight);
      size *= std::abs(weight);
      if (row == 0) first_size = size;
      if (size < tolerance * first_size) {
        contour.cut_off = 2 * static_cast<double>(row) * size / contour.period;
        return;
      }
    }
  }

  double n_;
  Budget& budget_;
  Doubt doubt_;
  Doubt::Cumulants typical_;  // of a word that is only just wrong; its mean is theta
  double blur_;
};

}  // namespace

double soft_rcu(const SoftWord& word, Budget& budget) {
  if (word.log_size == 0) return 0;
  const double log_rivals = word.log_size + std::log1p(-std::exp(-word.log_size));
  double log_bound = std::min(0.0, log_rivals + log_mean_pairwise(word, budget));
  const double log_twins = log_rivals - word.n * std::numbers::ln2;  // that another word is the one sent
  if (log_rivals > 0.1 && log_bound > log_twins + 1e-3) {
    const double s = std::exp(log_s_of_errors(word, std::max(log_rivals - 0.3, 1.0), budget));
    Split split(word, s, budget);
    // Far above capacity the bound is 1, and far below the critical rate it is (M - 1) E p.
    const bool is_plain = (s > 1 && split.log_share_beyond(0) < -8) || (s < 0.5 && split.log_share_beyond(s) < -8);
    if (!is_plain) log_bound = std::min(log_bound, split.log_bound(log_rivals));
  }
  return std::clamp(std::exp(log_bound) * (1 + 1e-14 * word.n), std::numeric_limits<double>::min(), 1.0);
}

}  // namespace fecsim
