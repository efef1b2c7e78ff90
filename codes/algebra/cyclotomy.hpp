// Sets of exponents modulo n: the zeros of cyclic codes, and what they prove about the distance.
#pragma once

#include <optional>

#include "codes/core/word.hpp"

namespace fecsim {

// i, i q, i q^2, ... modulo n, which must be prime to q. The coset of 1 is as long as the order of q.
Positions cyclotomic_coset(size_t q, size_t n, size_t i);

// Which of n roots, each a fixed multiple of the one before, are zeros of a code. At least one is not.
using ZeroSet = std::vector<bool>;

// The zeros first, first + step, first + 2 step, ...; the step is prime to n.
struct ZeroRun {
  size_t first = 0;
  size_t step = 1;
  size_t count = 0;

  size_t bch_bound() const { return count + 1; }
};

// Over all steps, for a code over GF(q).
ZeroRun longest_run(size_t q, const ZeroSet& zeros);

// Nothing where the search would take more than about a second.
std::optional<size_t> hartmann_tzeng_bound(size_t q, const ZeroSet& zeros);

}  // namespace fecsim
