// From a results file back to the state of a run.
#pragma once

#include <set>

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// Nothing unless the file is the work of one shard.
std::optional<Shard> shard_of(const Group& results);

std::vector<uint64_t> identities_of(const Group& curve);
std::set<uint64_t> identities_of(const Plan& plan);
bool has_points_of(const Group& stored, const Curve& curve);
// For each row, the curve's point with its identity; or the number of its points, if it has none.
Positions points_of_rows(const Group& stored, const Curve& curve);

// A point of the file that holds results.
struct StoredPoint {
  const Group* curve = nullptr;
  size_t row = 0;
};

// Each point of the plan has the stored point with its identity, wherever that is in the file. Equal points pair off in
// order.
struct Pairing {
  std::vector<std::vector<StoredPoint>> sources = {};  // by curve and point; with a null curve where there is none
  std::vector<StoredPoint> left_over = {};
  size_t stored_points = 0;
};
Pairing pair_points(const Plan& plan, const Group& results);

// The x of each point of a stored curve that holds results, and whose identity is none of these.
std::vector<double> points_missing_from(const std::set<uint64_t>& identities, const Group& curve);

// The experiment that a file records, with the values that were in effect when it was counted.
Plan stored_plan(const Group& results);

// A sum of several seeds names its parts in this attribute, as in "1:0/1 2:0/1": the seed and the shard of each.
inline constexpr const char* kMergedParts = "merged_parts";

// Refuses a file that was run under another seed or shard than the plan's.
void require_same_streams(const Plan& plan, const Group& results);

// Each point of the plan takes over the counts of its pair. Throws InputError, with no place, if anything stored would
// be lost.
RunState resume_state(const Plan& plan, const Group& results);

// The same, under whatever seed and shard the file has.
RunState stored_state(const Plan& plan, const Group& results);

}  // namespace fecsim
