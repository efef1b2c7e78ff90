// Binomial probabilities with full relative precision, far below what a double holds.
#pragma once

#include <cstddef>

namespace fecsim {

// The natural logarithm of n choose k.
long double log_choose(size_t n, size_t k);

long double binomial_probability(size_t n, size_t hits, long double p);

// The probability of more than t hits.
long double binomial_tail(size_t n, size_t t, long double p);
inline long double binomial_at_least(size_t n, size_t hits, long double p) {
  return hits == 0 ? 1 : binomial_tail(n, hits - 1, p);
}

}  // namespace fecsim
