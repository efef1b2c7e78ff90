// The most noise at which belief propagation still succeeds on ever longer codes of an ensemble, by density evolution.
#pragma once

#include "codes/analysis/budget.hpp"
#include "codes/graph/ensemble.hpp"

namespace fecsim {

enum class Noise {
  erasures,  // the threshold is a probability
  flips,
  gaussian,  // it is sigma, beside a signal of size 1
};

struct Threshold {
  std::optional<double> noise = {};
  bool ran_out = false;  // of budget. If not, and there is no threshold, some bits stay in doubt at any noise
};

inline constexpr const char* kNoThreshold = "some bits stay in doubt however little noise there is";

// A search that outlasts the budget still counts if it has come near enough.
Threshold threshold_of(const Ensemble& ensemble, Noise noise, Budget& budget);

// A search that had more steps than this, and `spent` so many, goes the same way under any other such budget.
double ample_budget(const Ensemble& ensemble, Noise noise, double spent);

}  // namespace fecsim
