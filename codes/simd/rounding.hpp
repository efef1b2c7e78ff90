// How soft values become small integers. In those, a word's result is the same in every lane and on every processor.
#pragma once

#include "codes/simd/soft.hpp"

namespace fecsim {

struct Rounding {
  // The units of decoders that add logarithms, and the size that they take for certainty.
  static constexpr float kStepsOfAnLlr = 128;
  static constexpr int16_t kCertain = 8191;

  PerLane<float> steps;  // in a value of 1
  int16_t most;
  size_t bytes;  // of an integer: 1 or 2

  explicit Rounding(float steps_in_one = kStepsOfAnLlr, int16_t largest = kCertain, size_t size = sizeof(int16_t))
      : steps(), most(largest), bytes(size) {
    steps.slots.fill(steps_in_one);
  }
};

// A row holds those of one position, for as many consecutive slots of a `PerLane` as fit. The rows of such a bundle of
// words lie together, so that a decoder reads them in one run.
struct RoundedValues {
  Row* rows = nullptr;
  size_t size = 0;  // positions

  // It is odd, so that the bundles spread over the cache's sets.
  size_t stride() const { return size | 1; }
  Row* bundle(size_t index) const { return rows + index * stride(); }
};

// What a decoder's queue takes: values to round, or ones that already are, by that decoder's own rule.
struct QueuedValues {
  SoftValues floats = {};
  RoundedValues rounded;

  QueuedValues(SoftValues values) : floats(values), rounded{.size = values.size()} {}  // NOLINT(*-explicit-*)
  explicit QueuedValues(const RoundedValues& values) : rounded(values) {}

  size_t size() const { return rounded.size; }
};

// The most that a slot for each of a vector's words takes on any processor.
inline constexpr size_t kBytesOfASlot = 64;

}  // namespace fecsim
