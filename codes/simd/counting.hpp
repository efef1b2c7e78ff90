// Counting down the rows, in every lane at once. A number is a list of rows, least significant digit first.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

// How many of `rows` are set in each lane. `digits` must have room for `rows.size()`.
void count_by_lane(ConstRows rows, Rows digits);

// Adds `addend` to `sum`, which must have room for the result.
void add_by_lane(ConstRows addend, Rows sum);

// The lanes whose number is at most `limit`.
Row at_most(ConstRows digits, uint64_t limit);

struct Moments {
  uint64_t sum = 0;
  uint64_t squares = 0;
};

// Of the lanes in `among`: the sum of their counts, and of their squared counts. The rows may be those of several
// batches, one after another.
Moments count_moments(ConstRows rows, const Row& among, size_t batches = 1);

}  // namespace fecsim
