// What a results file says of the numbers that it lacks, or that are out of date.
#pragma once

#include "sim/results/tree.hpp"

namespace fecsim {

// A line for each reason, with the curves that it holds for.
std::vector<std::string> absence_remarks(const Group& results);
// Empty if the curve does not say.
std::string why_absent(const Group& curve, const std::string& dataset);

std::vector<std::string> stale_warnings(const Group& results);

}  // namespace fecsim
