// Throughput: the message symbols of rightly delivered words, over the symbols sent.
#pragma once

#include "sim/estimate/interval.hpp"

namespace fecsim {

inline constexpr const char* kThroughput = "throughput";

// These are for a code with feedback.
uint64_t symbols_sent(const Tally& tally, const Shape& shape);
Estimate estimate_throughput(const Tally& tally, const Shape& shape, double confidence,
                             uint64_t distinct_trials = UINT64_MAX);

}  // namespace fecsim
