// Extrinsic information transfer (ten Brink): what a decoder passes on, against what it is told.
#pragma once

#include "sim/experiment/plan.hpp"

namespace fecsim {

struct ExitCurve {
  std::vector<double> prior;  // mutual information with the bits
  std::vector<double> extrinsic;
};

struct ExitSettings {
  size_t points;
  uint64_t bits;  // at least so many are measured at each
  uint64_t seed;
  int threads;
};

// Whether the chart sets the channel's detector against the decoder: under `passes`, and for an equaliser.
bool charts_detector(const Codec& codec, const Channel& channel);

// If so, those two curves. Otherwise: without a channel the decoder is an outer one, told only about its code bits.
// With one, a decoder on trellises is told about the message, and has a curve for each encoder; any other is told about
// the code bits besides.
std::vector<ExitCurve> exit_curves(const Codec& codec, const std::shared_ptr<const Channel>& channel,
                                   const ExitSettings& settings);

// Where two decoders that take turns come to rest, as the second's extrinsic information.
double exit_fixed_point(const ExitCurve& first, const ExitCurve& second);

}  // namespace fecsim
