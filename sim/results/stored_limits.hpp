// Taking the limits back from a results file, so that a later run need not work them out again.
#pragma once

#include "sim/results/tree.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

// The root's attribute. Its lines are a digest of the limits and of what they came from, and then their names.
inline constexpr const char* kLimitsRecord = "limits_record";

Attribute record_of_limits(const Plan& plan, const Theory& limits);

// Nothing unless this release wrote them, for the same curves and points, and they are as it left them. The curves
// share their effort, so the limits of one depend on the others.
std::optional<Theory> stored_limits(const Plan& plan, const Group& results);

// Whether a user has put an attribute on a curve's dataset, which a file without that dataset would lose.
bool has_notes_on_datasets(const Group& group);

}  // namespace fecsim
