// The value of an open parameter at which a rate meets a target.
#pragma once

#include "sim/study/probe.hpp"

namespace fecsim {

struct Solution {
  std::optional<double> value = {};
  // The nearest values on each side that are shown to lie beyond the answer; for an integer, the ends of what it may
  // be.
  std::optional<double> low = {};
  std::optional<double> high = {};
  std::vector<Probe> probes = {};  // by value
  bool timed_out = false;
};

// It takes the rate to cross the target once. An integer's answer is the least that meets it; or the largest, where
// more is worse: for a channel's parameter and for k.
Solution solve(const Question& question);

}  // namespace fecsim
