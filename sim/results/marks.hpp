// The marks that tell a reader which stored numbers not to trust.
#pragma once

#include "sim/results/tree.hpp"

namespace fecsim {

// The end of a dataset's name, as in "wer_unreliable".
inline constexpr const char* kUnreliable = "_unreliable";
inline constexpr const char* kRaised = "_raised";

// The attribute that has a line for each fault that may have touched a curve.
inline constexpr const char* kFaults = "faults";

// Marks each stratified estimate that may be far too low, since it leaves out the strata that have shown no error.
void mark_unreliable_estimates(Group& curve);

// Gives a file of an older `limits_version` those marks, and to each curve whose limits were wrong the attribute
// "stale", which lists them. The curves of one from before `counts_version` get their faults.
// scripts/fecsim/older_files.py has the same rules.
void mark_older_file(Group& results);

// The first of a curve's faults whose correction changes what the same values count, or "". The others were defaults,
// or lay in how rates were worked out from the counts.
std::string corrected_fault(const Group& curve);

}  // namespace fecsim
