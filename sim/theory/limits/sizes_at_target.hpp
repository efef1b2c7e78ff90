// The finite-length limits turned round: how large a code can be, at a given word-error rate.
#pragma once

#include "channels/capacity.hpp"

namespace fecsim {

// Each is log2 of the number of words. A bound that would cost too much is NaN.
struct SizesAtTarget {
  double converse;  // no larger code meets the target
  double rcu;       // some code this large does
  double normal;
};

SizesAtTarget sizes_at_target(size_t q, size_t n, const IndependentHits& hits, double target);

}  // namespace fecsim
