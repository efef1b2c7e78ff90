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

// A point of one curve, and the point of another that has the same stream.
using PointPair = std::pair<size_t, size_t>;
std::vector<PointPair> points_in_common(const Curve& first, const Curve& second);

// Whether they are one code on one channel with independent trials, and both take its values or neither. Two decoders
// need only some points in common.
bool sees_same_noise(const Curve& first, const Curve& second);

// Decodes those trials of a point with both. `kind` is the error that is counted.
PairedTally run_paired(const Curve& first, const Curve& second, PointPair point, Measure kind,
                       const Stretches& stretches, int threads);

// The second rate less the first.
Estimate paired_difference(const PairedTally& tally, double confidence);

}  // namespace fecsim
