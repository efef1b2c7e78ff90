// The chain of one trial: message, encode, channel, decode, count.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// Trials `first` to `end` - 1 of a point. Trial i is lane i % 512 of batch i / 512, and every batch has its own
// stream, so the tally does not depend on how a point's trials are cut into calls.
Tally run_trials(const Codec& codec, const Point& point, uint64_t seed, uint64_t first, uint64_t end);

void draw_messages(const Code& code, RandomStream& random, const Batch& messages);

// Adds the lanes of `counted` to the tally. `delivered` is overwritten.
void count_batch(const Shape& shape, ConstRows sent, Rows delivered, ConstRows failed, const Row& counted,
                 Tally& tally);

}  // namespace fecsim
