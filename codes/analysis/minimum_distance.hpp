// The minimum distance of a linear code, as far as a limited search can settle it.
#pragma once

#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// A limit on work and not on time, so that every machine reaches the same answer.
inline constexpr double kSetUpSteps = 4e8;

struct DistanceRange {
  size_t least;
  size_t most;

  bool settled() const { return least == most; }
};

// `steps` are of about a nanosecond.
DistanceRange minimum_distance(const LinearCode& code, double steps = kSetUpSteps);

// Adds what such a search finds to what the code knows of its distance. It does nothing if that is exact.
void look_for_distance(LinearCode& code, double steps = kSetUpSteps);

}  // namespace fecsim
