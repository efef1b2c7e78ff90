// What soft values on the Gaussian channel allow.
#pragma once

#include "channels/awgn.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/theory/limits/transmission.hpp"

namespace fecsim {

// Whether the decoder gets soft values from the Gaussian channel at any point. A sweep of `bits` may start at 1.
bool is_soft_gaussian(const Curve& curve);
// For the channels of such a curve.
inline const GaussianNoise& gaussian(const Channel& channel) { return *channel.gaussian(); }

// Of the information in one soft value, quantised if the channel does that.
struct SoftInformation {
  Capacity capacity;      // its mean
  double dispersion = 0;  // its variance
};

SoftInformation soft_information(const GaussianNoise& channel);

double normal_approximation(const Transmission& sent, const SoftInformation& information);

}  // namespace fecsim
