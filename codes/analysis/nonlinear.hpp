// The report on a code in the Hamming metric that has no generator matrix.
#pragma once

#include "codes/analysis/report.hpp"
#include "codes/analysis/weights.hpp"

namespace fecsim {

// For a code that is too large to list, holds the zero word, and looks the same from each of its words.
class KnownDualDistances {
 public:
  virtual ~KnownDualDistances() = default;
  // The MacWilliams transform of its distance distribution.
  virtual SparseCounts dual_distances() const = 0;
};

void examine_nonlinear(const Code& code, Report& report, Budget& budget);

}  // namespace fecsim
