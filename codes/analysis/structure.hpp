// What the matrices of a linear code show about it, whichever family made them.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/budget.hpp"

namespace fecsim {

enum class Shifts {
  none,
  sliding,  // the multiples of a polynomial: a word stays one when it slides over its zeros at either end
  cyclic,   // or constacyclic: it may also wrap round
};
Shifts shifts_of(const LinearCode& code, Budget& budget);

// Every weight is a multiple of `divisor`, or if `after_extension`, becomes one with a parity bit.
struct WeightRule {
  size_t divisor = 1;
  bool after_extension = false;

  size_t next_possible(size_t w) const {
    while (w % divisor != 0 && !(after_extension && (w + 1) % divisor == 0)) ++w;
    return w;
  }
};
WeightRule weight_rule_of(const LinearCode& code, Budget& budget);

bool is_self_dual(const LinearCode& code, Budget& budget);

// Whether a code that is known to be MDS is a generalised Reed-Solomon code, of length at most q.
bool is_reed_solomon(const LinearCode& code, Budget& budget);

// One row of the generator that `encode` uses. The matrix need not fit in memory.
Word generator_row(const LinearCode& code, size_t row);

// The parity symbols of one row of the systematic generator.
Word parity_row(const LinearCode& code, size_t row);

}  // namespace fecsim
