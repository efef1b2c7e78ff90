// The decoders' counters: "mean_NAME" beside the counts, and histograms/NAME with one row for each point and value.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

inline constexpr const char* kHistograms = "histograms";

void add_counters(const std::vector<PointState>& points, Group& curve, Group& state);

// Those of the point in `row`. Refuses a damaged group.
Counters read_counters(const Group& curve, size_t row);

}  // namespace fecsim
