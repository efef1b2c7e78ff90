// Searches along a line that work outward from a guess, for functions that are costly far from it.
#pragma once

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <numeric>
#include <utility>

namespace fecsim {

struct Line {
  double start;
  double step;
  double least = -INFINITY;
  double most = INFINITY;

  double clamped(double x) const { return std::clamp(x, least, most); }
};

// Where a falling function is 0, or the end of the line if it keeps its sign.
template <class Function>
double falling_root(const Function& function, Line line, double precision) {
  std::pair<double, double> near{line.clamped(line.start), function(line.clamped(line.start))};
  for (double step = std::copysign(line.step, near.second); near.second != 0; step *= 2) {
    const double x = line.clamped(near.first + step);
    if (x == near.first) break;
    const std::pair<double, double> far{x, function(x)};
    if (far.second * step < 0) {
      const auto [low, high] = std::minmax(near, far);
      uintmax_t steps = 60;
      const auto [left, right] = boost::math::tools::toms748_solve(
          function, low.first, high.first, low.second, high.second,
          [&](double a, double b) { return std::abs(b - a) < precision; }, steps);
      return std::midpoint(left, right);
    }
    near = far;
  }
  return near.first;
}

struct Lowest {
  double x;
  double value;
};

// A place where a function with one dip is within about `slack` of its least.
template <class Function>
Lowest descend(const Function& function, Line line, double slack) {
  const auto sample = [&](double x) { return Lowest{line.clamped(x), function(line.clamped(x))}; };
  Lowest middle = sample(line.start);
  Lowest left = sample(middle.x - line.step);
  Lowest right = sample(middle.x + line.step);
  for (int i = 0; i < 40; ++i) {
    const double behind = middle.x - left.x;
    const double ahead = right.x - middle.x;
    if (std::min(left.value, right.value) < middle.value) {
      const bool leftward = left.value < right.value;
      (leftward ? right : left) = std::exchange(middle, leftward ? left : right);
      (leftward ? left : right) = sample(middle.x + 1.5 * (leftward ? -behind : ahead));
    } else if (behind == 0 || ahead == 0 ||
               std::max((left.value - middle.value) * ahead / behind, (right.value - middle.value) * behind / ahead) <
                   4 * slack) {
      break;
    } else {
      const bool leftward = behind > ahead;
      const Lowest inner = sample(middle.x + 0.4 * (leftward ? -behind : ahead));
      if (inner.value < middle.value) {
        (leftward ? right : left) = std::exchange(middle, inner);
      } else {
        (leftward ? left : right) = inner;
      }
    }
  }
  return middle;
}

}  // namespace fecsim
