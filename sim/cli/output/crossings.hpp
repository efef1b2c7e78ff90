// `fecsim show --at`: where each curve reaches a rate, and what that gains over no coding.
#pragma once

#include "sim/cli/commands.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

void print_crossings(const Group& results, const std::string& rate, const ShowOptions& options);

}  // namespace fecsim
