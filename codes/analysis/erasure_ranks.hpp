// How many codewords still fit after each set of erasures.
#pragma once

#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// In steps of about a nanosecond; infinite unless the code is binary with k or n - k at most 64.
double erasure_ambiguity_cost(const LinearCode& code);

// Entry [s][a] is the number of sets of s erasures that leave 2^a codewords to choose from.
std::vector<std::vector<long double>> erasure_ambiguity(const LinearCode& code);

}  // namespace fecsim
