// Arithmetic modulo a prime below 2^16, on one number a lane.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

// sum += a b
void add_product_modulo(uint32_t p, const PerLane<uint32_t>& a, const PerLane<uint32_t>& b, PerLane<uint32_t>& sum);

// out = in x matrix, whose rows follow one another.
void multiply_matrix_modulo(uint32_t p, std::span<const PerLane<uint32_t>> in, std::span<const uint16_t> matrix,
                            std::span<PerLane<uint32_t>> out);

}  // namespace fecsim
