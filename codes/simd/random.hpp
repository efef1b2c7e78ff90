// Random rows.
#pragma once

#include "codes/core/row.hpp"
#include "fecsim/parts/random_stream.hpp"

namespace fecsim {

using detail::VectorGenerator;

// Each seed is spread over one row of the state by SplitMix64.
void seed_generator(const std::array<uint64_t, 4>& seeds, VectorGenerator& generator);

void draw_uniform(VectorGenerator& generator, Rows rows);

// Two ways to flip each bit with probability p. The first is exact and costs at most a dozen draws a row on average;
// it needs 2^-11 <= p < 1. The second costs one logarithm a hit, and needs 0 < p <= 2^-5.
void flip_by_digits(VectorGenerator& generator, double p, Rows rows);
void flip_by_gaps(VectorGenerator& generator, double p, Rows rows);

}  // namespace fecsim
