#include "sim/theory/limits/contour.hpp"

#include <numbers>

namespace fecsim {

Complex Contour::z(size_t index) const { return {c, 2 * std::numbers::pi * static_cast<double>(index) / period}; }

// The terms at -t are the conjugates of those at t.
double Contour::sum(double shift) const {
  const Complex turn = std::polar(1.0, -z(1).imag() * shift);
  Complex total = 0;
  for (size_t i = terms.size(); i-- > 1;) total = (total + terms[i]) * turn;
  return (terms[0] + 2.0 * total).real() / period;
}

Contour Contour::times(const std::function<Complex(Complex)>& factor) const {
  Contour product = *this;
  for (size_t i = 0; i < terms.size(); ++i) product.terms[i] *= factor(z(i));
  return product;
}

Copies period_for(const std::function<double(double)>& rise, double most, double depth) {
  Copies best{INFINITY, most};
  for (double step = most;; step *= 0.6) {
    const double period = (rise(step) + depth) / std::abs(step);
    if (!(period < best.period)) return best;
    best = {period, step};
  }
}

Eigen::ArrayXcd turns_of(const Eigen::ArrayXd& angles) {
  return angles.unaryExpr([](double angle) { return std::polar(1.0, angle); });
}

// With little noise a value's law has two peaks, and the characteristic function revives whenever they come into
// phase. So the decision to stop adds the sizes of their shares.
void add_terms(Contour& contour, Doubt& doubt, double n, double blur, double depth, Budget& budget) {
  const double step = contour.z(1).imag();
  const double spread = doubt.at(contour.c).spread;
  contour.terms = {1};
  for (double band = std::max(8 / (spread + blur), 2 * step);; band *= 3) {
    const Doubt::Nodes nodes = doubt.nodes(contour.c, 0, band);
    const Eigen::ArrayXd centred = nodes.doubts - contour.theta / n;
    const Eigen::ArrayXd right_sign = (2 / doubt.llr_spread() * nodes.llrs).logistic();
    const Eigen::ArrayXcd turns = turns_of(step * centred);
    Eigen::ArrayXcd waves = nodes.weights * turns_of(contour.z(contour.terms.size()).imag() * centred);
    budget.spend(50 * static_cast<double>(waves.size()));
    for (double t = 0; (t = contour.z(contour.terms.size()).imag()) <= band; waves *= turns) {
      budget.spend(100 + 2 * static_cast<double>(waves.size()));
      const Complex all = waves.sum();
      const Complex right = (waves * right_sign).sum();
      const double log_window = -blur * blur * t * t / 2;
      contour.terms.push_back(std::exp(n * std::log(all) + Complex(log_window, blur * blur * contour.c * t)));
      const double log_size = n * std::log(std::abs(right) + std::abs(all - right)) + log_window;
      if (log_size < -depth) {
        contour.cut_off = std::exp(log_size);
        return;
      }
    }
  }
}

}  // namespace fecsim
