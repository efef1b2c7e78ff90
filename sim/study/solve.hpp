// The value of an open parameter at which a rate meets a target.
#pragma once

#include "sim/study/probe.hpp"

namespace fecsim {

struct Solution {
  std::optional<double> value = {};
  // The nearest values on each side that are shown to lie beyond the answer; for an integer, the ends of what it may
  // be. Without a value, one of them may say on which side the rate came nearest to the target.
  std::optional<double> low = {};
  std::optional<double> high = {};
  std::vector<Probe> probes = {};           // by value
  std::string refusal_above = {};           // of the next value that was tried above them, if the search ended
  std::optional<double> timed_out_at = {};  // the value that was being tried
};

// A real answer is where the rate crosses the target. An integer one is the last value that meets it, next to one that
// does not. Throws InputError if no value is accepted.
Solution solve(const Question& question);

// How far a rate is from the target, on a logarithmic scale.
double distance_from(double target, const Probe& probe);

}  // namespace fecsim
