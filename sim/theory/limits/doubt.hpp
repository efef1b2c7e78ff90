// The statistic behind both soft bounds. A value whose LLR for the sent bit is L leaves the doubt
// d = ln((1 + e^(-s L)) / 2) / s, and a word the sum D of its n values' doubts.
#pragma once

#include <Eigen/Core>

#include "sim/theory/limits/soft_bounds.hpp"

namespace fecsim {

// The law of one value, on the nodes of a trapezoid rule that is refined as the tilts and frequencies require.
class Doubt {
 public:
  // Of D, under the tilt e^(c D).
  struct Cumulants {
    double log_mean;  // K(c), the logarithm of the mean of the tilt
    double mean;
    double spread;
  };

  // The weights add up to 1, and give the characteristic function to about 1e-12 for frequencies up to `band`.
  struct Nodes {
    Eigen::ArrayXd llrs;
    Eigen::ArrayXd doubts;
    Eigen::ArrayXd weights;
    double band = 0;
  };

  Doubt(const SoftWord& word, double s, Budget& budget);

  double s() const { return s_; }
  double llr_spread() const { return llr_spread_; }

  Cumulants at(double c);
  // These two are for one value, under the tilt e^(c d - u L).
  double log_mean(double c, double u);
  Nodes nodes(double c, double u, double band);

 private:
  double weigh(double c, double u, double band);

  double n_;
  double s_;
  double llr_spread_;
  Budget& budget_;
  double fineness_ = 0;  // 2 pi over the step
  Eigen::ArrayXd llrs_;
  Eigen::ArrayXd doubts_;
  Eigen::ArrayXd log_chances_;
  Eigen::ArrayXd weights_;
};

// The range of ln s. Past its ends the bounds no longer change.
std::pair<double, double> log_s_range(const SoftWord& word);

// ln(Q(x) e^(x^2 / 2)) for x >= 0, or barely more.
double log_scaled_tail(double x);

// The ln s at which a word's typical error is matched by one random word in e^log_rivals. That error has the tilt
// 1 - s, and Gallager's rho is 1 / s - 1.
double log_s_of_errors(const SoftWord& word, double log_rivals, Budget& budget);

}  // namespace fecsim
