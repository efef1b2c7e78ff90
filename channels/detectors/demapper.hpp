// The detector of a modulation: what is known of some bits of a symbol rules out points for the others.
#pragma once

#include "channels/detectors/demapping_kernel.hpp"
#include "channels/detectors/detector.hpp"

namespace fecsim {

class Demapper : public Detector {
 public:
  // A symbol is `copies` of the table's, which take turns at its bits. A trial has `bits` in all.
  Demapper(PointTable table, size_t copies, bool max_log, size_t bits)
      : table_(std::move(table)),
        copies_(copies),
        max_log_(max_log),
        symbols_((bits - 1) / (copies * table_.bits) + 1) {}

  size_t samples() const override { return symbols_ * copies_ * table_.samples(); }
  void detect(const Observation& observation, SoftValues priors, const Row& lanes, SoftValues llrs) const override;

 private:
  PointTable table_;
  size_t copies_;
  bool max_log_;
  size_t symbols_;
};

}  // namespace fecsim
