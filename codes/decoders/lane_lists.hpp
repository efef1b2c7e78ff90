// For one lane at a time, the rows in which it is set.
#pragma once

#include <bit>

#include "codes/core/scratch.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {

class LaneLists {
 public:
  LaneLists(ConstRows rows, Scratch& scratch)
      : size_(rows.size()), blocks_(scratch.array<PerLane<uint32_t>>((size_ + 31) / 32)) {
    for (size_t first = 0; first < size_; first += 32)
      rows_to_values(rows.subspan(first, std::min<size_t>(32, size_ - first)), blocks_[first / 32]);
  }

  // In rising order, and good until the next call.
  const Positions& of(size_t lane) {
    list_.clear();
    for (size_t first = 0; first < size_; first += 32) {
      const size_t end = std::min(first + 32, size_);
      for (uint32_t rest = blocks_[first / 32][lane]; rest != 0; rest ^= std::bit_floor(rest))
        list_.push_back(end - std::bit_width(rest));
    }
    return list_;
  }

 private:
  size_t size_;
  std::span<PerLane<uint32_t>> blocks_;
  Positions list_;
};

}  // namespace fecsim
