// Between batches, which have one word a lane, and tables, which have up to a batch of words one after another.
#pragma once

#include "codes/simd/soft.hpp"

namespace fecsim {

// A bit of the table is a byte of 0 or 1. Lanes beyond the table's words become 0.
void table_to_bits(std::span<const uint8_t> table, Rows bits);
void bits_to_table(ConstRows bits, std::span<uint8_t> table);

// Lanes beyond the table's words become 1, which is a clean word of zeros.
void table_to_values(std::span<const float> table, SoftValues values);
void values_to_table(SoftValues values, std::span<float> table);

}  // namespace fecsim
