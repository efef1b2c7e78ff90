// The algorithm of Bahl, Cocke, Jelinek and Raviv, on one convolutional code or in turns on two.
#pragma once

#include "codes/simd/rounding.hpp"
#include "codes/trellis/shift_register.hpp"

namespace fecsim {

// A CRC holds if the remainders of a block's ones add up to `sum`.
struct BlockCheck {
  size_t width = 0;  // 0 where there is none
  std::vector<uint64_t> remainders = {};
  uint64_t sum = 0;
};

struct TrellisRule {
  bool max_log = false;   // keeps only the likeliest path of each sum
  int16_t shrinking = 0;  // of what one walk tells the next: 1 - scale, in units of 2^-15
  uint32_t iterations = 1;
  bool stops_on_agreement = false;
  BlockCheck crc = {};  // ends a word once it holds
};

struct TrellisBeliefs {
  Rows messages;
  SoftValues extrinsic = {};       // of the code bits, or empty
  SoftValues of_message = {};      // the same for the message bits: their posteriors less their priors
  bool has_priors = false;         // the LLRs of the word are then followed by a 0, and one for each message bit
  PerLane<uint32_t> iterations{};  // that each word took
  Row failed{};                    // the CRC
};

// The values of one step must not saturate when they are added up.
inline Rounding rounding_for(const Walk& walk) {
  const size_t most = (INT16_MAX - Rounding::kCertain) / walk.encoder.outputs();
  return Rounding(Rounding::kStepsOfAnLlr, static_cast<int16_t>(std::min<size_t>(most, Rounding::kCertain)));
}

// A word ends early once an iteration changes nothing. Only a single walk may bite its tail.
void weigh_paths(std::span<const Walk> walks, const TrellisRule& rule, const QueuedValues& llrs, const Row& lanes,
                 TrellisBeliefs& beliefs);

inline size_t bytes_of_bcjr(const Walk& walk) {
  return kBytesOfASlot * (walk.steps() + 8) * (walk.encoder.states() + 12 * walk.encoder.streams());
}

}  // namespace fecsim
