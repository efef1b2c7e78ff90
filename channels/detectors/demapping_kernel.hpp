// Bits to points of a constellation, and those with their noise to LLRs.
#pragma once

#include <vector>

#include "codes/core/row.hpp"

namespace fecsim {

// Points on a line or in the plane. A point's index is its label, with the first bit highest.
struct PointTable {
  size_t bits = 0;
  std::array<std::vector<float>, 2> coordinates;  // the second is empty on a line

  // What the receiver sees of a symbol: its signal-to-noise ratio, and then its coordinates.
  size_t samples() const { return coordinates[1].empty() ? 2 : 3; }
};

// One symbol in each lane, at a signal-to-noise ratio of `esn0` times the lane's power.
struct SymbolNoise {
  float esn0;
  const PerLane<float>* powers;  // null where all are 1
  const PerLane<float>* noise;   // of variance 2 `esn0`, for each coordinate
};

// Bit j of the label is `bits[j * stride]`. It becomes the sign of its LLR, which goes to `llrs[j * stride]`. Unless
// `samples` is null, it fills those.
void demap(const PointTable& points, const SymbolNoise& heard, bool max_log, size_t stride, Row* bits,
           PerLane<float>* llrs, PerLane<float>* samples = nullptr);

// Each LLR takes in the priors of the other bits, which are as far apart.
void demap_with_priors(const PointTable& points, const PerLane<float>* samples, bool max_log, size_t stride,
                       const PerLane<float>* priors, PerLane<float>* llrs);

}  // namespace fecsim
