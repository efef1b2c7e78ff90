// /curves/NNN/failures_kept: one row for each failed trial that was kept.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

inline constexpr const char* kKeptFailures = "failures_kept";

// Adds nothing if there are none.
void add_kept_failures(Group& curve, const std::vector<PointState>& points);

// Throws InputError, with no place, if they are damaged.
std::vector<KeptFailure> read_kept_failures(const Group& curve, size_t row);

}  // namespace fecsim
