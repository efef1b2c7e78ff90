// How sure each received bit is, and which of several codewords fits best.
#pragma once

#include <limits>

#include "codes/core/scratch.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {

// Bits are numbered as in a batch: symbol by symbol, most significant first.
inline bool bit_of(WordView word, size_t width, size_t bit) {
  return (word[bit / width] >> (width - 1 - bit % width) & 1) != 0;
}

// The size of each bit's soft value. Without soft values it is 1, or 0 in an erased symbol.
std::vector<float> reliabilities(const Received& received, size_t width);
SoftValues reliabilities(const Batch& words, Scratch& scratch);

// All indices by rising size; equal ones keep their order.
Positions least_first(std::span<const float> sizes);

// Sets `marks[i]` in the lanes whose least size is the i-th, and takes that out of `sizes`.
void mark_least(SoftValues sizes, Rows marks);

// Keeps, in every lane, the first of the codewords on offer that is nearest in Euclidean distance.
class NearestInLanes {
 public:
  NearestInLanes(const Batch& words, Scratch& scratch);

  void offer(ConstRows codewords, const Row& lanes);
  // Overwrites the received words, and returns the lanes that had no offer.
  Row deliver() const;
  SoftValues sizes() const { return sizes_; }

 private:
  Row found_{};
  PerLane<float> least_;
  Rows received_;
  SoftValues sizes_;
  Rows nearest_;
};

}  // namespace fecsim
