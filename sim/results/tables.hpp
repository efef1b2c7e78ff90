// The tables within a curve's group. Each has rows of its own, in the order of their column "point".
#pragma once

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// One row for each failed trial that was kept.
inline constexpr const char* kKeptFailures = "failures_kept";
// A table for each of the decoder's counters, with one row for each point and value.
inline constexpr const char* kHistograms = "histograms";
// Under splitting. Its "nodes" and "checks" are lists in JSON.
inline constexpr const char* kFailingSets = "failing_sets";

// These add nothing if there is nothing to hold. A counter also gets "mean_NAME" beside the counts.
void add_kept_failures(Group& curve, const std::vector<PointState>& points);
void add_counters(const std::vector<PointState>& points, Group& curve, Group& state);
// Only a coupled code has them. It comes after `add_counters`.
void add_errors_by_position(const Curve& curve, const std::vector<PointState>& points, Group& group);
// Adds to the histogram of a retransmitted code's transmissions.
void add_undecoded_shares(const Curve& curve, const std::vector<PointState>& points, double confidence, Group& group);

// Those of the point in `row`. These throw InputError, with no place, if a table is damaged.
std::vector<KeptFailure> read_kept_failures(const Group& curve, size_t row);
Counters read_counters(const Group& curve, size_t row);

}  // namespace fecsim
