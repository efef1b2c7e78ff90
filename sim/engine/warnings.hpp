// What a user should hear about a plan or its run: one line for each curve that has something wrong.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

// Points that would take days to meet a target, or whose cap will end them before they see an error.
std::vector<std::string> unreachable_stop_rules(const Plan& plan, const Theory& theory);

// Ranges that are still to be found, and whose lower rate would take days to show.
std::vector<std::string> unreachable_ranges(const Plan& plan);

// Decoders of soft values that will get only hard decisions, and settings that do nothing or are changed.
std::vector<std::string> doubtful_parts(const Plan& plan);

// Points whose time ran out within their first batch.
std::vector<std::string> points_without_counts(const Plan& plan, const RunState& state);

// Measured rates more than five sigma from the exact ones, and rates on the wrong side of a bound that applies to them.
// Also those that their method had to raise.
std::vector<std::string> disagreements(const Plan& plan, const Theory& theory, const RunState& state);

}  // namespace fecsim
