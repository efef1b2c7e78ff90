// Trials that are sent, decoded and counted a position at a time, so that their memory is that of a window.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/link/chain.hpp"
#include "sim/link/digest.hpp"

namespace fecsim {

// That takes a window decoder on the code itself, and a channel that can be cut between positions.
bool is_streamed(const Codec& codec, const Point& point);

size_t bytes_of_a_stream(const Codec& codec, const Point& point);

// Sends what a `Chain` would, and adds the outcome in `lanes` to the tally and to those digests that are not null.
void stream_batch(const Codec& codec, const Point& point, uint64_t seed, uint64_t batch, const Row& lanes, Tally& tally,
                  Counters* counters, uint64_t* received_digest, uint64_t* errors_digest);

}  // namespace fecsim
