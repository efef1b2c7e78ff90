#include "sim/estimate/crossing.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <span>

namespace fecsim {
namespace {

using Points = std::span<const CurvePoint>;
using Edge = double Estimate::*;

// Between a point and the next.
std::optional<double> cross_between(Points points, size_t i, Edge part, double rate) {
  const double a = points[i].rate.*part;
  const double b = points[i + 1].rate.*part;
  if (!(std::min(a, b) > 0 && std::min(a, b) <= rate && rate <= std::max(a, b))) return std::nullopt;
  return std::lerp(points[i].x, points[i + 1].x,
                   a == b ? 0 : (std::log(rate) - std::log(a)) / (std::log(b) - std::log(a)));
}

// The nearest crossing from point i on, in one direction.
std::optional<double> cross_near(Points points, size_t i, Edge part, double rate, bool rightward) {
  for (; i + 1 < points.size(); rightward ? ++i : --i) {
    if (const std::optional<double> x = cross_between(points, i, part, rate)) return x;
  }
  return std::nullopt;
}

// Four times the shift of the crossing if the line is bent through the point before, or the one after.
double interpolation_error(Points points, size_t i, double x) {
  const auto slope = [&](size_t j) {
    return (std::log(points[j + 1].rate.value) - std::log(points[j].rate.value)) / (points[j + 1].x - points[j].x);
  };
  double error = 0;
  for (size_t first = std::max<size_t>(i, 1) - 1; first <= i && first + 2 < points.size(); ++first) {
    const double bend = (slope(first + 1) - slope(first)) / (points[first + 2].x - points[first].x);
    const double shift = 4 * std::abs(bend * (x - points[i].x) * (x - points[i + 1].x) / slope(i));
    if (std::isfinite(shift)) error = std::max(error, shift);
  }
  return error;
}

}  // namespace

bool is_probability_axis(std::string_view name) {
  return name == "p" || name.ends_with(".p") || name.ends_with("_p") || name.find("p_") != std::string_view::npos;
}

std::optional<Crossing> find_crossing(std::vector<CurvePoint> points, double rate, bool log_x) {
  std::erase_if(points,
                [&](const CurvePoint& point) { return std::isnan(point.rate.value) || (log_x && point.x <= 0); });
  std::ranges::sort(points, {}, &CurvePoint::x);
  for (CurvePoint& point : points) point.x = log_x ? std::log(point.x) : point.x;
  for (size_t i = 0; i + 1 < points.size(); ++i) {
    const std::optional<double> x = cross_between(points, i, &Estimate::value, rate);
    if (!x) continue;
    const bool rising = points[i + 1].rate.value > points[i].rate.value;
    const double error = interpolation_error(points, i, *x);
    const auto end = [&](Edge part, bool rightward) -> std::optional<double> {
      const std::optional<double> near = cross_near(points, i, part, rate, rightward);
      if (!near) return std::nullopt;
      const double widened = std::clamp(*near + (rightward ? error : -error), points.front().x, points.back().x);
      return log_x ? std::exp(widened) : widened;
    };
    return Crossing{.x = log_x ? std::exp(*x) : *x,
                    .low = end(rising ? &Estimate::high : &Estimate::low, false),
                    .high = end(rising ? &Estimate::low : &Estimate::high, true)};
  }
  return std::nullopt;
}

bool HiddenCrossing::is_bracketed() const { return !std::isnan(above) && !std::isnan(below); }

std::optional<HiddenCrossing> find_hidden_crossing(std::vector<CurvePoint> points, double rate) {
  std::erase_if(points, [](const CurvePoint& point) { return std::isnan(point.rate.value); });
  std::ranges::sort(points, {}, &CurvePoint::x);
  const auto falling_along = [&](auto first, auto end) -> std::optional<HiddenCrossing> {
    const auto last_above = std::adjacent_find(first, end, [&](const CurvePoint& one, const CurvePoint& next) {
      return one.rate.value >= rate && next.rate.value == 0;
    });
    if (last_above == end) return std::nullopt;
    const auto errorless = std::next(last_above);
    HiddenCrossing found{errorless->x, NAN, NAN};
    for (auto point = first; point != errorless; ++point) {
      if (point->rate.low >= rate) found.above = point->x;
    }
    const auto below = std::find_if(errorless, end, [&](const CurvePoint& point) { return point.rate.high < rate; });
    if (below != end) found.below = below->x;
    return found;
  };
  const std::optional<HiddenCrossing> rightward = falling_along(points.begin(), points.end());
  return rightward ? rightward : falling_along(points.rbegin(), points.rend());
}

double esn0_db_for(double p) { return p > 0 && p < 0.5 ? 20 * std::log10(boost::math::erfc_inv(2 * p)) : std::nan(""); }

}  // namespace fecsim
