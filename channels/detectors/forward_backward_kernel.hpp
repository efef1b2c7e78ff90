// The forward-backward algorithm over a channel's states, in every lane.
#pragma once

#include <array>
#include <vector>

#include "codes/simd/soft.hpp"

namespace fecsim {

// Each bit is hit with its state's probability, and then the state moves.
struct HiddenChain {
  struct Move {
    uint32_t from;
    uint32_t to;
    float p;
  };

  std::vector<float> start;
  std::vector<std::array<float, 2>> hit_or_not;  // by state: the chances of no hit and of one
  std::vector<Move> moves;
};

// These two give each bit the LLR of all but its own prior, in `lanes` and perhaps in others.
void weigh_hits(const HiddenChain& chain, ConstRows received, SoftValues priors, const Row& lanes, SoftValues llrs);

// Bits through a filter and Gaussian noise. Zeros come before them.
struct FilterOutputs {
  std::vector<float> by_recent_bits;  // with the newest lowest
  float sigma;
};

// Without priors, every bit is as likely 0 as 1.
void equalise(const FilterOutputs& filter, SoftValues samples, SoftValues priors, const Row& lanes, SoftValues llrs);

// The sum, over the samples from `first` on, of -ln of each one's density given those before it. The density leaves out
// its factor 1 / (2 sqrt(2 pi) sigma).
PerLane<float> surprise_at(const FilterOutputs& filter, SoftValues samples, size_t first);

// The most that any of them takes on any processor.
inline size_t bytes_of_forward_pass(size_t states, size_t bits) { return 64 * (states + 3) * bits; }

}  // namespace fecsim
