// The stop rule "until_wer": in which order a curve's points run, and which are skipped.
#pragma once

#include "sim/estimate/interval.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// A point is skipped only if it is cleaner than one whose rate is below the threshold. The channel's law or capacity
// says which is cleaner. Where they cannot, it is the way along the axis in which the rate has been seen to fall.
class UntilWer {
 public:
  explicit UntilWer(const Curve& curve);

  // The noisiest first if that is known and the curve has the rule, and otherwise as written.
  Positions order() const;
  void note(size_t point, const Estimate& wer);
  bool skips(size_t point) const;

 private:
  struct Seen {
    size_t point;
    Estimate wer;
  };

  const Curve* curve_;
  std::vector<double> noise_;  // by point; empty where it is unknown or the same at all
  std::optional<Seen> worst_;
  std::optional<Seen> below_;  // the first whose rate is below the threshold
};

}  // namespace fecsim
