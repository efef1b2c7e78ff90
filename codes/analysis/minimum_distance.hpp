// The minimum distance of a linear code, as far as a limited search can settle it.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/budget.hpp"

namespace fecsim {

// A limit on work and not on time, so that every machine reaches the same answer.
inline constexpr double kSetUpSteps = 4e8;

struct DistanceRange {
  size_t least;
  size_t most;

  bool settled() const { return least == most; }
  std::optional<size_t> value() const { return settled() ? std::optional(least) : std::nullopt; }
};

// What is proven without a search: the code's own knowledge, and Singleton's bound.
DistanceRange known_distance(const LinearCode& code);

// Narrows a proven range. It gives up early where the budget could not settle it.
DistanceRange minimum_distance(const LinearCode& code, DistanceRange known, Budget& budget);
// `steps` are of about a nanosecond.
DistanceRange minimum_distance(const LinearCode& code, double steps = kSetUpSteps);

// Adds what such a search finds to what the code knows of its distance. It does nothing if that is exact.
void look_for_distance(LinearCode& code, double steps = kSetUpSteps);

}  // namespace fecsim
