// Bits to points of a constellation, and those with their noise to LLRs.
#pragma once

#include <vector>

#include "codes/core/row.hpp"

namespace fecsim {

// Points on a line or in the plane. A point's index is its label, with the first bit highest.
struct PointTable {
  size_t bits = 0;
  std::array<std::vector<float>, 2> coordinates;  // the second is empty on a line
};

// One symbol in each lane, at a signal-to-noise ratio of `esn0` times the lane's power.
struct SymbolNoise {
  float esn0;
  const PerLane<float>* powers;  // null where all are 1
  const PerLane<float>* noise;   // of variance 2 `esn0`, for each coordinate
};

// Bit j of the label is `bits[j * stride]`. It becomes the sign of its LLR, which goes to `llrs[j * stride]`.
void demap(const PointTable& points, const SymbolNoise& heard, bool max_log, size_t stride, Row* bits,
           PerLane<float>* llrs);

}  // namespace fecsim
