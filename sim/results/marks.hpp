// The marks that tell a reader which stored numbers not to trust.
#pragma once

#include "sim/results/tree.hpp"

namespace fecsim {

// The end of a dataset's name, as in "wer_unreliable".
inline constexpr const char* kUnreliable = "_unreliable";

// Marks each stratified estimate that may be far too low, since it leaves out the strata that have shown no error.
void mark_unreliable_estimates(Group& curve);

// For a curve of an older file: whether its channel was a user's.
bool has_own_channel(const Group& curve);

// Gives a file of an older `limits_version` those marks, and to each curve whose limits were wrong the attribute
// "stale", which lists them.
void mark_older_file(Group& results);

}  // namespace fecsim
