// Which experiments use a researcher's own parts.
#pragma once

#include "sim/experiment/plan.hpp"

namespace fecsim {

// Whether a curve names a code, decoder or channel that was added to those built in.
bool uses_own_family(const Plan& plan);

}  // namespace fecsim
