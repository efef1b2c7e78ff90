// What a curve's channel hits, for tables and legends.
#pragma once

#include "sim/experiment/plan.hpp"

namespace fecsim {

// Such as "bits", or for a cascade "bits and 4-bit units". Empty if it hits just the code's symbols, or has no unit.
std::string named_units(const Curve& curve);

}  // namespace fecsim
