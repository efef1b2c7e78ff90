// What a run writes, as docs/results.md describes it.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/results/tree.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

// The present time in ISO 8601, UTC.
std::string timestamp();

// `created` is when the file was first written.
Group lay_out_results(const Plan& plan, const Theory& theory, const RunState& state, const std::string& created);

}  // namespace fecsim
