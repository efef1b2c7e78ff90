// From a results file back to the state of a run.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// Nothing unless the file is the work of one shard.
std::optional<Shard> shard_of(const Group& results);

// Whether the file counted under OnFailure::received a point for which the plan takes the decoder's estimates.
bool holds_failures_as_received(const Group& results, const Plan& plan);

// Each point of the plan takes over the counts of the stored point with its identity, wherever that is in the file;
// equal points pair off in order. Throws InputError, with no place, if anything stored would be lost.
RunState resume_state(const Plan& plan, const Group& results);

}  // namespace fecsim
