// How soft values become 16-bit integers. In those, a word's result is the same in every lane and on every processor.
#pragma once

#include "codes/simd/soft.hpp"

namespace fecsim {

struct Rounding {
  // The units of decoders that add logarithms, and the size that they take for certainty.
  static constexpr float kStepsOfAnLlr = 128;
  static constexpr int16_t kCertain = 8191;

  PerLane<float> steps;  // in a value of 1
  int16_t most;

  explicit Rounding(float steps_in_one = kStepsOfAnLlr, int16_t largest = kCertain) : steps(), most(largest) {
    steps.slots.fill(steps_in_one);
  }
};

// The most that a slot for each of a vector's words takes on any processor.
inline constexpr size_t kBytesOfASlot = 64;

}  // namespace fecsim
