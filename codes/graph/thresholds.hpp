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

// Nothing if the budget runs out, or decoding fails however little noise there is.
std::optional<double> threshold_of(const Ensemble& ensemble, Noise noise, Budget& budget);

}  // namespace fecsim
