// The search for the points of each curve whose sweep gives only a grid and two rates.
#pragma once

#include <map>

#include "sim/engine/run.hpp"

namespace fecsim {

// What the search has counted, by the key of the range and the identity of the point.
using HeadStarts = std::map<std::pair<uint64_t, uint64_t>, PointState>;

// Gives each curve that awaits its range its points. They depend on neither the threads nor the plan's shard, and on
// the clock only where `max_seconds` ends a point. `before_round` is shown the search's own plans.
HeadStarts find_ranges(Plan& plan, int threads, const std::function<void(const Plan&, const Run&)>& before_round = {});

// Lets the points that have no counts carry on from the search's. Theory must have marked the plan.
void take_head_starts(const HeadStarts& counted, const Plan& plan, RunState& state);

}  // namespace fecsim
