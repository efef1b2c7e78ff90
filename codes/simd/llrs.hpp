// Between bits and soft values, in every lane.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

// Beyond any odds that a double holds, and it can still be added up.
inline constexpr float kCertainLlr = 1000;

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

// It is positive and finite, whatever the values.
PerLane<float> largest_sizes(std::span<const PerLane<float>> values);

struct SmallValues {
  PerLane<float> count{};    // of those that are below the limit, and not 0
  PerLane<float> largest{};  // of them
  PerLane<float> next{};     // how many more are below eight times the limit
};

// A lane's limit is a `share` of its ceiling.
SmallValues small_values(std::span<const PerLane<float>> values, float share, const PerLane<float>& ceilings);

}  // namespace fecsim
