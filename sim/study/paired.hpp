// Two decoders on the same noise. The trials in which they agree cancel, so their difference is known far better than
// either rate.
#pragma once

#include "sim/estimate/interval.hpp"
#include "sim/results/stretches.hpp"

namespace fecsim {

struct PairedTally {
  uint64_t trials = 0;
  uint64_t chances = 0;  // of an error, in one trial
  uint64_t in_both = 0;
  uint64_t only_in_first = 0;
  uint64_t only_in_second = 0;
  uint64_t squared_differences = 0;  // of the two counts of each trial
};

// Whether they are one code on one sweep of a channel with independent trials, and both take its values or neither.
bool sees_same_noise(const Curve& first, const Curve& second);

// Decodes those trials of a point with both. `kind` is the error that is counted.
PairedTally run_paired(const Curve& first, const Curve& second, size_t point, Measure kind, const Stretches& stretches,
                       int threads);

// The second rate less the first.
Estimate paired_difference(const PairedTally& tally, double confidence);

}  // namespace fecsim
