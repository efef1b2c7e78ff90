// The weight distribution of a linear code.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// Steps, of about a nanosecond, that `weight_distribution` takes to list the code or its dual.
double weight_distribution_cost(const LinearCode& code);

// How many codewords have each weight from 0 to `heaviest`.
std::vector<mpz_class> weight_distribution(const LinearCode& code, size_t heaviest);

// For a binary code and each weight: the ones that all words of that weight have on the information set.
std::vector<mpz_class> information_weights(const LinearCode& code);

}  // namespace fecsim
