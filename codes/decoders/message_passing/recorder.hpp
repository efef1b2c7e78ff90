// Where a decoder on a graph leaves each iteration's totals.
#pragma once

#include <algorithm>

#include "codes/core/decoder.hpp"

namespace fecsim {

// A view of someone else's room, by lane, iteration and column. It must reach to the last lane that is wanted.
class detail::Recorder {
 public:
  Recorder(std::span<int16_t> room, size_t iterations, size_t columns)
      : room_(room), iterations_(iterations), columns_(columns) {}

  // After 0 iterations they are the inputs.
  std::span<int16_t> totals(size_t lane, size_t after) const {
    return room_.subspan((lane * (iterations_ + 1) + after) * columns_, columns_);
  }

  // A word that has stopped keeps its totals.
  void hold(size_t lane, size_t last) const {
    for (size_t later = last + 1; later <= iterations_; ++later)
      std::ranges::copy(totals(lane, last), totals(lane, later).begin());
  }

 private:
  std::span<int16_t> room_;
  size_t iterations_;
  size_t columns_;
};

using detail::Recorder;

}  // namespace fecsim
