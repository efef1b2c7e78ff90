// The Eb/N0 that a curve's message bits would need uncoded on the same modulation, less that of its code.
#pragma once

#include <cmath>

#include "sim/results/format.hpp"

namespace fecsim {

class CodingGain {
 public:
  // At the error rate `rate`, of the kind that `rate_name` says.
  CodingGain(const Group& curve, const std::string& rate_name, double rate);

  // In dB, if the curve has that rate at x. NaN where there is no such gain. A BSC is read as hard-decided BPSK.
  double at(double x) const;

 private:
  enum class Axis { other, ebn0_db, esn0_db, flips };

  Axis axis_ = Axis::other;
  double uncoded_ebn0_db_ = NAN;
  double message_bits_a_symbol_ = NAN;
};

}  // namespace fecsim
