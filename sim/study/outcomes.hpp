// What a decoder makes of the error patterns of each weight.
#pragma once

#include "sim/estimate/interval.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

inline constexpr double kOutcomeConfidence = 0.95;

// Shares that add up to 1. An exact one is its own interval.
struct Outcome {
  Estimate corrected;
  Estimate detected;
  Estimate miscorrected;
  uint64_t samples = 0;  // none where all three are exact
};

struct Outcomes {
  std::vector<Outcome> by_weight;  // from 0
  bool is_cut_short = false;       // the time ran out before the last weight
};

// Patterns are those of the channel `fixed_weight`. By default the weights go a little past the distance and past the
// heaviest pattern that is corrected. `deadline` is by `now`.
Outcomes outcomes_of(const Codec& codec, std::optional<size_t> heaviest, double deadline, int threads);

}  // namespace fecsim
