// The families that are not made from other codes.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

const std::vector<CodeFamily>& basic_families();

}  // namespace fecsim
