// Every family of codes that an experiment can name.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

const std::vector<CodeFamily>& code_families();

}  // namespace fecsim
