// From the rates within strata to a point's rate, its interval, and where more trials would narrow it most.
#pragma once

#include "sim/estimate/interval.hpp"
#include "sim/methods/stratified/stratum.hpp"

#include <vector>

namespace fecsim {

inline constexpr Estimate kUnknownRate{.value = 0, .low = 0, .high = 1};

// All five are there, if only as unknown.
Rates rates_within(const Stratum& stratum, const Shape& shape, double confidence);

struct Component {
  Hits hits;
  long double weight;
  Estimate rate = kUnknownRate;
  uint64_t trials = 0;
};

// Deviations of strata that have shown errors are independent, and add in squares (Zou and Donner's recovery of
// variance from limits). A stratum that has shown none, and the `rest`, count in full at their upper limits.
class Mixture {
 public:
  Mixture(std::vector<Component> components, long double rest);

  Estimate estimate() const;
  // Infinite while no error has been seen, unless there can be none. What was not sampled is not only uncertain but
  // missing from the estimate, so it counts many times over.
  double relative_width() const;

  // What a component adds to the interval's width.
  long double share_of_width(const Component& component) const;
  // By about how much one more trial in it would narrow the interval.
  long double gain_a_trial(const Component& component) const;
  long double best_gain() const;
  const std::vector<Component>& components() const { return components_; }

 private:
  std::vector<Component> components_;
  long double value_ = 0;
  long double below_ = 0;
  long double above_ = 0;
  long double unseen_;
  long double unsampled_ = 0;  // part of `unseen_`
};

}  // namespace fecsim
