// The chance that the nearest-word rule prefers a given word to the one sent.
#pragma once

#include <functional>

#include "channels/awgn.hpp"

namespace fecsim {

// Each figure is that chance, with a tie counted as half, or a bound on it.
struct Pairwise {
  std::function<long double(size_t distance)> at;
  long double base;  // `at(d)` is at most base^d
};

// On soft values.
Pairwise pairwise_of(const GaussianNoise& channel);
// On signs and erasures.
Pairwise pairwise_of(const IndependentHits& hits);

}  // namespace fecsim
