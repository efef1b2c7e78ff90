// Every family of codes that an experiment can name.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

// Those of codes/families, and then those that are made from other codes.
const std::vector<CodeFamily>& code_families();

}  // namespace fecsim
