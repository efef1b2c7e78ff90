// What a results file says about the curves whose ranges are found.
#pragma once

#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// Spares a curve its search, unless it is `left_out`, where the file's experiment asked the same of it.
void take_ranges_of(const Group& results, Plan& plan, const Positions& left_out);

// Adds to those curves, but for the ones `left_out`, the points of theirs that the file has run. Whether it added any.
bool widen_ranges_to(const Group& results, Plan& plan, const Positions& left_out = {});

// A line for each end at which a curve falls short of its rate. The results are the plan's.
std::vector<std::string> unreached_rates(const Plan& plan, const Group& results);

}  // namespace fecsim
