// Between up to 32 rows and one number a lane. The first row is the most significant bit.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

void rows_to_values(ConstRows rows, PerLane<uint32_t>& values);
// Bits for which there is no row are dropped.
void values_to_rows(const PerLane<uint32_t>& values, Rows rows);

// The same for up to 16 rows, at well under half the cost.
struct alignas(64) ShortPerLane {
  std::array<uint16_t, kLanes> slots;

  uint16_t& operator[](size_t lane) { return slots[lane % 16 * 32 + lane / 16]; }
};
void rows_to_values(ConstRows rows, ShortPerLane& values);
void values_to_rows(const ShortPerLane& values, Rows rows);

}  // namespace fecsim
