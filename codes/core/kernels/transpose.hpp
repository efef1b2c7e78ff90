// Between up to 32 rows and one number a lane. The first row is the most significant bit.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

void rows_to_values(ConstRows rows, PerLane<uint32_t>& values);
// Bits for which there is no row are dropped.
void values_to_rows(const PerLane<uint32_t>& values, Rows rows);

}  // namespace fecsim
