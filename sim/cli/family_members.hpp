// The codes that one CODE with sweeps stands for, as `plot --codes` draws them.
#pragma once

#include <string>

#include "sim/cli/output/json.hpp"

namespace fecsim {

// "members" has each code's figures, named as the attributes of a curve are, and "passed_over" the reason for each
// combination that is no code. Refuses a text that gives no code at all.
JsonOutput family_members(const std::string& text);

}  // namespace fecsim
