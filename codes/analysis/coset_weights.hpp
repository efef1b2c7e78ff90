// How far the cosets of a linear code lie from it. The largest such weight is the covering radius.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/budget.hpp"

namespace fecsim {

// In steps of about a nanosecond; infinite where the cosets do not fit in memory.
double coset_weights_cost(const LinearCode& code);

// How many cosets have each weight, up to the covering radius.
std::vector<uint64_t> coset_weights(const LinearCode& code);
std::vector<uint64_t> coset_weights(const LinearCode& code, Budget& budget);

// Whether the balls of radius t round the codewords fill the space, given that they do not overlap.
bool balls_fill_space(const Shape& shape, size_t t);

}  // namespace fecsim
