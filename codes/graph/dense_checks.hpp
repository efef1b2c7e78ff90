// The few checks over GF(256) that make a Raptor code nearly MDS.
#pragma once

#include "codes/core/batch.hpp"

namespace fecsim {

// The last `count` columns are the identity, and the one before them holds 2^row. Each earlier column is twice the
// next, plus 1 in two rows.
struct DenseChecks {
  static constexpr size_t kWidth = 8;

  size_t count = 0;
  size_t inactive = 0;  // the last columns, which are in so many sparse sums too that peeling does not wait for them
  std::vector<std::array<uint32_t, 2>> ones = {};

  // One symbol for each check. A batch of bits stands for the symbols 0 and 1.
  void apply(const Batch& symbols, const Batch& sums) const;
};

}  // namespace fecsim
