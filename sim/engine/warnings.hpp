// What the exact rates say about a run: one line for each curve that has something wrong.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/estimate/theory.hpp"

namespace fecsim {

// Points that would take days to meet a target, or whose cap will end them before they see an error.
std::vector<std::string> unreachable_stop_rules(const Plan& plan, const Theory& theory);

// Measured rates more than five sigma from the exact ones.
std::vector<std::string> disagreements(const Plan& plan, const Theory& theory, const RunState& state);

}  // namespace fecsim
