// The form of checks that BCH, Reed-Solomon, GRS, alternant and Goppa codes share.
#pragma once

#include <utility>

#include "codes/algebra/extension.hpp"
#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// A word over the small field passes if the sum of multipliers[i] points[i]^j word[i] is 0 for every j < count,
// where 0^0 = 1. The points are distinct and the multipliers nonzero, both in the large field. The distance is then
// more than `count`.
struct AlternantChecks {
  Extension fields;
  Word points;
  Word multipliers;
  size_t count;

  // Sums that a 1 at `position` gives.
  Word column(size_t position) const {
    Word sums(count);
    Symbol term = multipliers[position];
    for (Symbol& sum : sums) sum = std::exchange(term, fields.large().multiply(term, points[position]));
    return sums;
  }
};

// The code of all the words that pass. There are fewer checks than points.
SystematicForm alternant_form(const AlternantChecks& checks);

}  // namespace fecsim
