// The weight distribution of a linear code.
#pragma once

#include <gmpxx.h>

#include <map>
#include <vector>

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/budget.hpp"

namespace fecsim {

// Steps, of about a nanosecond, that `weight_distribution` takes to list the code or its dual. A code that is
// known to be MDS needs no listing.
double weight_distribution_cost(const LinearCode& code);

// How many codewords have each weight from 0 to `heaviest`.
std::vector<mpz_class> weight_distribution(const LinearCode& code, size_t heaviest);

// The same for all weights of the dual code, by listing it.
std::vector<uint64_t> dual_weight_distribution(const LinearCode& code);
double dual_weight_distribution_cost(const LinearCode& code);

// Weight or distance to count, for those that occur.
using SparseCounts = std::map<size_t, mpz_class>;
// For each j up to `heaviest`, the sum over i of counts[i] K_j(i).
std::vector<mpz_class> krawtchouk_sums(size_t q, size_t n, const SparseCounts& counts, size_t heaviest, Budget& budget);

struct Weights {
  std::vector<mpz_class> counts;
  std::optional<size_t>
      external_distance;  // how many nonzero weights the dual has; unknown for a long code of low rate
};
Weights weights_of(const LinearCode& code, size_t heaviest, Budget& budget);

// For a binary code and each weight: the ones that all words of that weight have on the information set.
std::vector<mpz_class> information_weights(const LinearCode& code);

}  // namespace fecsim
