// The kinds of curve that releases got wrong before curves had witnesses. scripts/fecsim/faults.py has the same list.
#pragma once

#include "sim/results/tree.hpp"

namespace fecsim {

// The attribute that has a line for each fault that may have touched a curve.
inline constexpr const char* kFaults = "faults";

// Gives it to the curves of a file from before `counts_version`.
void mark_faults(Group& results);

// The first of a curve's faults whose correction changes what the same values count, or "". The others were defaults,
// or lay in how rates were worked out from the counts.
std::string corrected_fault(const Group& curve);

}  // namespace fecsim
