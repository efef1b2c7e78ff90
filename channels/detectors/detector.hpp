// What turns a channel's output, and what a decoder has learnt since, into beliefs about each bit.
#pragma once

#include "codes/simd/soft.hpp"
#include "fecsim/parts/channel.hpp"

namespace fecsim {

// What a channel leaves of a batch.
struct Observation {
  ConstRows bits;      // its hard decisions
  SoftValues samples;  // what it measured, as its detector lays that out
};

class detail::Detector {
 public:
  static constexpr size_t kMostStates = 256;

  virtual ~Detector() = default;

  // For one batch.
  virtual size_t samples() const { return 0; }
  virtual size_t working_bytes() const { return 0; }

  // Gives each bit an LLR from the observation and the `priors` of all the other bits, at least in `lanes`.
  virtual void detect(const Observation& observation, SoftValues priors, const Row& lanes, SoftValues llrs) const = 0;
};
using detail::Detector;

}  // namespace fecsim
