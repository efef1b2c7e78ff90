// The mean of a function of D - theta, from the characteristic function of D along the line z = c + i t.
//
// The trapezoid rule in t is exact but for copies of the same mean, shifted by whole periods in theta. Those have a
// known sign, and Chernoff's bound limits them. A narrow Gaussian blur of D cuts off the high frequencies.
#pragma once

#include <complex>
#include <functional>
#include <vector>

#include "sim/theory/limits/doubt.hpp"

namespace fecsim {

using Complex = std::complex<double>;

struct Contour {
  double c;
  double theta;      // about which it is centred
  double period;     // 2 pi over the step in t
  double log_scale;  // of the terms, at `theta`
  std::vector<Complex> terms = {};
  double cut_off = 0;  // a limit on the size of those left out

  Complex z(size_t index) const;
  // The integral of the terms times e^(-i t shift) / 2 pi. The mean at theta + shift is e^(log_scale - c shift) times
  // it.
  double sum(double shift) const;
  // With each term multiplied by `factor(z)`.
  Contour times(const std::function<Complex(Complex)>& factor) const;
};

// The copies on one side of a contour are at most e^(log_size - step shift), on the scale of its terms.
struct Copies {
  double period;
  double step;
};

// The least period that leaves the copies e^-depth of Chernoff's bound. `rise(step)` is the change in the logarithm of
// that bound if the tilt changes by `step`, which is tried from `most` down.
Copies period_for(const std::function<double(double)>& rise, double most, double depth);

// The terms are those of the density of D + N(0, blur^2), scaled to start at 1. They go on until the rest is below
// e^-depth, if it is weighted by 1 / t^2.
void add_terms(Contour& contour, Doubt& doubt, double n, double blur, double depth, Budget& budget);

// e^(i x), for each x.
Eigen::ArrayXcd turns_of(const Eigen::ArrayXd& angles);

}  // namespace fecsim
