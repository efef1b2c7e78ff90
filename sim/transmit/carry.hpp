// Bits through a code and a channel, by the path that simulations take.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/transmit/bits.hpp"

namespace fecsim::transmit {

struct Arrival {
  Bytes bytes;
  std::vector<bool> flagged;  // one a byte: the decoder has doubts of it
  Tally tally = {};           // of whole trials, the last one's padding included
};

// Sends the first `bits` of `bytes`, and zeros to fill the last trial.
Arrival carry(const Bytes& bytes, size_t bits, const Codec& codec, const Channel& channel, uint64_t seed);

// With no code, in trials as long as those of `shape`, so that a channel made for it does the same harm to a symbol.
Arrival carry_uncoded(const Bytes& bytes, const Shape& shape, const Channel& channel, uint64_t seed);

}  // namespace fecsim::transmit
