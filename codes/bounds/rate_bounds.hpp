// Bounds on the rate of ever longer codes, in q-ary symbols, against their relative distance δ = d / n.
#pragma once

#include <span>

namespace fecsim {

struct RateBound {
  const char* name;
  const char* description;
  bool binary_only;
  double (*rate)(double q, double delta);  // for 0 <= δ <= 1
};

std::span<const RateBound> rate_bounds();

}  // namespace fecsim
