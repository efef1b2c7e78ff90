// The laws of noise, with those that only the built-in channels have.
#pragma once

#include <numeric>

#include "fecsim/parts/noise_law.hpp"

namespace fecsim {

using detail::BurstHits;
using detail::FixedHits;

// A built-in chain may be stationary only from one pair of bits to the next, but it hits both bits equally often.
inline double mean_hits(const MarkovHits& law) {
  return std::inner_product(law.p_hit.begin(), law.p_hit.end(), law.stationary.begin(), 0.0);
}

}  // namespace fecsim
