// Whether a code and a channel meet a target at one value of their open parameter.
#pragma once

#include "sim/estimate/interval.hpp"
#include "sim/experiment/open_pair.hpp"

namespace fecsim {

struct Question {
  OpenPair pair;
  std::string rate;  // such as "wer"
  double target;
  uint64_t seed;
  int threads;
  double deadline;  // by `now`
};

struct Probe {
  double value;
  Method method;
  Estimate rate;
  uint64_t words = 0;
  bool timed_out = false;

  bool seems_to_meet(double target) const { return rate.value <= target; }
  bool meets(double target) const { return rate.high <= target; }
  bool misses(double target) const { return rate.low > target; }
};

// The exact rate if there is one. Otherwise it simulates until the interval leaves out the target, or is so narrow
// that the value must be near the answer. Refuses a value for which there is no code or channel.
Probe probe_at(const Question& question, double value);

}  // namespace fecsim
