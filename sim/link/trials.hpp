// Running trials and counting their errors.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/link/chain.hpp"
#include "sim/link/digest.hpp"

namespace fecsim {

// Trials `first` to `end` - 1 of a point. The tally does not depend on how a point's trials are cut into calls.
Tally run_trials(const Codec& codec, const Point& point, uint64_t seed, uint64_t first, uint64_t end,
                 Counters* counters = nullptr, Digests* digests = nullptr);

// Adds the lanes of `counted` to the tally, and their errors to any `digest`. `delivered` is overwritten.
void count_batch(const Shape& shape, ConstRows sent, Rows delivered, ConstRows failed, const Row& counted, Tally& tally,
                 uint64_t* digest = nullptr, ConstRows retransmitted = {});

}  // namespace fecsim
