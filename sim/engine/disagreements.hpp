// Where a run and theory contradict each other: one line for each curve and rate.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

// Measured rates more than five sigma from the exact ones, and rates on the wrong side of a bound that applies to them.
std::vector<std::string> disagreements(const Plan& plan, const Theory& theory, const RunState& state);

}  // namespace fecsim
