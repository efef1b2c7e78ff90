// Where a code stands against the bounds on all codes of its length.
#pragma once

#include <gmpxx.h>

#include "codes/analysis/minimum_distance.hpp"

namespace fecsim {

struct Standing {
  size_t d = 0;  // the proven distance
  // At that distance no code has more words than the first, and some code has as many as Gilbert's.
  mpz_class size_at_most;
  std::string size_bound;  // the name of the bound that gives it
  std::optional<mpz_class> gilbert = {};
  std::optional<size_t> linear_k_at_most = {};
  // No code with as many words has a greater distance.
  size_t largest_d = 0;
  // No code of this length and distance has more words. Unknown where the bounds leave room.
  std::optional<bool> optimal = {};
};

// Bounds that the budget does not allow are left out.
Standing standing_of(const Shape& shape, const mpz_class& size, DistanceRange d, const Budget& budget);

}  // namespace fecsim
