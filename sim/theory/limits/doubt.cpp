#include "sim/theory/limits/doubt.hpp"

#include <numbers>

#include "sim/theory/limits/line_search.hpp"

namespace fecsim {

Doubt::Doubt(const SoftWord& word, double s, Budget& budget)
    : n_(word.n), s_(s), llr_spread_(2 / word.sigma), budget_(budget) {}

// Sets the weights, and gives the logarithm of their sum before they were scaled.
double Doubt::weigh(double c, double u, double band) {
  constexpr double kReach = 8.5;  // in standard deviations
  const double variance = llr_spread_ * llr_spread_;
  // The slope of d is between -1 and 0, and above -e^(-s L), which limits how far the tilt moves the peaks.
  const double centre = variance * (0.5 - u);
  const double pushed = c < 0 ? std::min(-c * variance, std::log(-c * llr_spread_) / s_ - centre) : 0;
  const double low = centre - std::max(c, 0.0) * variance - kReach * llr_spread_;
  const double high = centre + std::max(pushed, 0.0) + (kReach + 1) * llr_spread_;
  // The rule must resolve the frequency, the narrowest peak, and the singularities of d at L = i pi / s.
  const double fineness = band + 7.5 * std::sqrt(1 / variance + std::max(-c, 0.0) * s_ / 4) + 12 * s_;
  if (fineness > fineness_ || low < llrs_[0] || high > llrs_[llrs_.size() - 1]) {
    const double spare = (high - low) / 8;
    fineness_ = 1.1 * fineness;
    const double step = 2 * std::numbers::pi / fineness_;
    const double count = std::ceil((high - low + 2 * spare) / step) + 1;
    budget_.spend(30 * count);
    llrs_ = low - spare + step * Eigen::ArrayXd::LinSpaced(static_cast<Eigen::Index>(count), 0, count - 1);
    doubts_ = llrs_.unaryExpr(
        [&](double llr) { return std::log1p(std::expm1(-s_ * std::abs(llr)) / 2) / s_ + std::max(-llr, 0.0); });
    log_chances_ =
        std::log(step / std::sqrt(2 * std::numbers::pi * variance)) - (llrs_ - variance / 2).square() / (2 * variance);
  }
  budget_.spend(100 + 5 * static_cast<double>(llrs_.size()));
  weights_ = log_chances_ + c * doubts_ - u * llrs_;
  const double peak = weights_.maxCoeff();
  weights_ = (weights_ - peak).max(-200).exp();
  const double sum = weights_.sum();
  weights_ *= 1 / sum;
  return peak + std::log(sum);
}

Doubt::Cumulants Doubt::at(double c) {
  const double log_mean = weigh(c, 0, 0);
  const double mean = (weights_ * doubts_).sum();
  return {n_ * log_mean, n_ * mean, std::sqrt(n_ * (weights_ * (doubts_ - mean).square()).sum())};
}

double Doubt::log_mean(double c, double u) { return weigh(c, u, 0); }

Doubt::Nodes Doubt::nodes(double c, double u, double band) {
  weigh(c, u, band);
  std::vector<Eigen::Index> kept;
  for (Eigen::Index i = 0; i < weights_.size(); ++i) {
    if (weights_[i] > 1e-17) kept.push_back(i);
  }
  return {llrs_(kept), doubts_(kept), weights_(kept), band};
}

std::pair<double, double> log_s_range(const SoftWord& word) {
  const double llr_spread = 2 / word.sigma;
  return {std::log(1e-3 / (llr_spread * (1 + llr_spread) * std::sqrt(word.n))), std::log(20 / llr_spread)};
}

double log_scaled_tail(double x) {
  if (x < 30) return std::log(std::erfc(x / std::numbers::sqrt2) / 2) + x * x / 2;
  return std::log((1 - (1 - 3 / (x * x)) / (x * x)) / (x * std::sqrt(2 * std::numbers::pi)));
}

double log_s_of_errors(const SoftWord& word, double log_rivals, Budget& budget) {
  const auto [least, most] = log_s_range(word);
  const auto excess = [&](double log_s) {
    const double s = std::exp(log_s);
    const Doubt::Cumulants tilted = Doubt(word, s, budget).at(1 - s);
    return log_rivals + s * tilted.mean + log_scaled_tail(s * tilted.spread);
  };
  return falling_root(excess, {.start = std::log(word.sigma), .step = 0.5, .least = least, .most = most}, 1e-5);
}

}  // namespace fecsim
