// Where a curve crosses a given error rate.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "sim/estimate/interval.hpp"

namespace fecsim {

struct CurvePoint {
  double x;
  Estimate rate;
};

struct Crossing {
  double x;
  // Nothing for an end that lies beyond the points.
  std::optional<double> low;
  std::optional<double> high;
};

bool is_probability_axis(std::string_view name);

// The first crossing in order of x, between two neighbouring points that both have errors; nothing if there is none.
// The logarithm of the rate is interpolated against x, or against its logarithm if `log_x`. The interval comes from
// those of the points, and is widened by what the curve's bend suggests of the interpolation's error.
std::optional<Crossing> find_crossing(std::vector<CurvePoint> points, double rate, bool log_x);

// A curve that falls from above a rate to a point with no errors crosses it where nothing can be interpolated.
struct HiddenCrossing {
  double errorless;  // that point's x
  // The nearest x on each side whose interval lies wholly on that side of the rate, or NaN.
  double above;
  double below;

  bool is_bracketed() const;
};

std::optional<HiddenCrossing> find_hidden_crossing(std::vector<CurvePoint> points, double rate);

// The Es/N0, in dB, at which a hard decision on BPSK is wrong with probability p; NaN unless 0 < p < 1/2.
double esn0_db_for(double p);

}  // namespace fecsim
