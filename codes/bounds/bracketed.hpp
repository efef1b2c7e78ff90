// Searches between two given ends.
#pragma once

#include <cstddef>
#include <functional>

namespace fecsim {

using RealFunction = std::function<double(double)>;

struct Evaluated {
  double x;
  double value;
};

// The values at the ends differ in sign. The root is right to `precision`, or to 13 digits.
double root_between(const RealFunction& function, Evaluated one, Evaluated other, double precision = 0);

// The least value of a function with one valley, which may be at `high`. It is flat there, so the value has about twice
// the `bits` of the place.
double lowest_between(const RealFunction& function, double low, double high, int bits = 24);

// The first of low..high at which `holds` is false, or high + 1. It must be true up to some point and false after.
size_t first_failure(size_t low, size_t high, const std::function<bool(size_t)>& holds);
// The same, looking no more than twice as far from `low` as the answer is.
size_t first_failure_near(size_t low, size_t high, const std::function<bool(size_t)>& holds);

}  // namespace fecsim
