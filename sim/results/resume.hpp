// From a results file back to the state of a run.
#pragma once

#include <set>

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// Nothing unless the file is the work of one shard.
std::optional<Shard> shard_of(const Group& results);

// Whether the file counted under OnFailure::received a point for which the plan takes the decoder's estimates.
bool holds_failures_as_received(const Group& results, const Plan& plan);

// The x of each point of a stored curve that holds results, and whose identity is none of these.
std::vector<double> points_missing_from(const std::set<uint64_t>& identities, const Group& curve);

// The experiment that a file records, under the rule for failed words by which it was counted.
Plan stored_plan(const Group& results);

// A sum of several seeds names its parts in this attribute, as in "1:0/1 2:0/1": the seed and the shard of each.
inline constexpr const char* kMergedParts = "merged_parts";

// Each point of the plan takes over the counts of the stored point with its identity, wherever that is in the file;
// equal points pair off in order. Throws InputError, with no place, if anything stored would be lost.
RunState resume_state(const Plan& plan, const Group& results);

// The same, under whatever seed and shard the file has.
RunState stored_state(const Plan& plan, const Group& results);

}  // namespace fecsim
