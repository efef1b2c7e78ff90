// Between bits and soft values, in every lane.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

struct ValuesOfBits {
  float zero;
  float one;
  float erased = 0;
};

void bits_to_values(const Row& bits, const Row& erased, const ValuesOfBits& of, PerLane<float>& values);

Row negative_lanes(const PerLane<float>& values);

// Adds `factor` times `values` to `sum`.
void add_values(const PerLane<float>& values, float factor, PerLane<float>& sum);
void scale_values(float factor, std::span<PerLane<float>> values);

}  // namespace fecsim
