// Searches along a line that work outward from a guess, for functions that are costly far from it.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "codes/bounds/bracketed.hpp"

namespace fecsim {

struct Line {
  double start;
  double step;
  double least = -INFINITY;
  double most = INFINITY;

  double clamped(double x) const { return std::clamp(x, least, most); }
};

// Where a falling function is 0, or the end of the line if it keeps its sign.
inline double falling_root(const RealFunction& function, Line line, double precision) {
  Evaluated near{line.clamped(line.start), function(line.clamped(line.start))};
  for (double step = std::copysign(line.step, near.value); near.value != 0; step *= 2) {
    const double x = line.clamped(near.x + step);
    if (x == near.x) break;
    const Evaluated far{x, function(x)};
    if (far.value * step < 0) return root_between(function, near, far, precision);
    near = far;
  }
  return near.x;
}

// A place where a function with one dip is within about `slack` of its least.
inline Evaluated descend(const RealFunction& function, Line line, double slack) {
  const auto sample = [&](double x) { return Evaluated{line.clamped(x), function(line.clamped(x))}; };
  Evaluated middle = sample(line.start);
  Evaluated left = sample(middle.x - line.step);
  Evaluated right = sample(middle.x + line.step);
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
      const Evaluated inner = sample(middle.x + 0.4 * (leftward ? -behind : ahead));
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
