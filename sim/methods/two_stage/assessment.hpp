// From samples of the inner stage to the outer rates, and to where the next samples should go.
#pragma once

#include "sim/methods/two_stage/inner_link.hpp"

namespace fecsim {

struct InnerSample {
  uint64_t runs = 0;
  uint64_t goal = 0;  // the runs that it is to have when the present step ends
  uint64_t stream_position = 0;
  HarmCounts harms = {};
};

// A point's own state.
struct InnerSamples {
  std::map<uint64_t, InnerSample> strata;
  std::string widest;  // the stratum that keeps the interval wide, if it is

  uint64_t runs() const;
  bool is_within_a_step() const;
};

struct Assessment {
  Estimate wer = {};
  // Only an upper limit where miscorrections, which it leaves out, may matter.
  Estimate ber = {};
  bool has_only_limit_on_ber = false;
  // By stratum, its part in the logarithm of the ratio of the interval's ends.
  std::vector<double> blame = {};
};

// `message_bits` are those of an outer word, or 0 if `ber` is not wanted.
Assessment assess(const InnerLink& link, const InnerSamples& samples, size_t message_bits, double confidence);

// Sets the goals of a step, which has at most so many runs if those fill a batch. They follow from the counts alone.
void plan_step(const InnerLink& link, const Assessment& assessment, uint64_t most_runs, InnerSamples& samples);

}  // namespace fecsim
