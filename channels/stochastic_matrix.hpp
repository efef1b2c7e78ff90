// Matrices whose rows are probability laws.
#pragma once

#include "codes/core/arguments.hpp"

namespace fecsim {

// The rows of the parameter `name`, scaled to sum to 1. Refuses one that misses it by more than rounding.
RealRows stochastic_rows(const Arguments& arguments, const std::string& name);

// The stationary law of a chain, with every entry accurate however small. Refuses a chain that has several.
Reals stationary_law(const RealRows& transitions);

}  // namespace fecsim
