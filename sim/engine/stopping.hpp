// The stop rules: when a point ends, and which points are skipped.
#pragma once

#include <cmath>

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// Targets are looked at only at fixed places in a point's stream, so that where it ends does not depend on how
// the work was shared out. They are a batch apart at first, and then at most 1/32 of the way so far.
uint64_t next_look_after(uint64_t stream_position);

// The targets of a stop rule that are numbers of errors.
struct ErrorTarget {
  StopReason reason;
  Measure measure;
  std::optional<uint64_t> StopRule::*errors;
};
inline constexpr std::array<ErrorTarget, 3> kErrorTargets{{
    {StopReason::word_errors, kWordErrors, &StopRule::word_errors},
    {StopReason::bit_errors, kBitErrors, &StopRule::bit_errors},
    {StopReason::undetected_errors, kUndetectedErrors, &StopRule::undetected_errors},
}};

// All of a rule's targets, as relative widths of intervals. A number of errors stands for the width that a plain sample
// would have with so many.
struct WidthTarget {
  StopReason reason;
  Measure measure;
  double width;
};
std::vector<WidthTarget> width_targets(const StopRule& rule, double confidence);

// On a scale that only the points of one curve share. Nothing if the channel does not say.
std::optional<double> noise_of(const Channel& channel, size_t q);

// The rate by which an open range is found. Its interval is looked at again and again, and so is a wide one.
inline constexpr double kRangeConfidence = 0.999;
Measure measure_of(const OpenRange& range);
Estimate rate_in_range(const OpenRange& range, const Shape& shape, const Point& point, const Tally& tally);

class Stopping {
 public:
  Stopping(const Curve& curve, const Point& point, double confidence);

  StopReason reason(const PointState& state) const;

  // Under `max_words`, or in a trace that has no cap; otherwise very large.
  uint64_t trials_allowed(const PointState& state) const;
  double seconds_allowed(const PointState& state) const { return rule_.max_seconds.value_or(INFINITY) - state.seconds; }
  // The trials still needed if the error rates are `sigmas` deviations higher than they seem; may be infinite.
  double trials_expected(const PointState& state, double sigmas) const;

 private:
  bool ends_with_trace() const;
  StopReason target_met(const Tally& tally) const;
  bool is_below_range(const Tally& tally) const;
  bool narrow_enough(const Tally& tally) const;
  double throughput_excess(const Tally& tally) const;
  double errors_for_width(const Tally& tally) const;

  const StopRule& rule_;
  const Shape& shape_;
  const Point& point_;
  const OpenRange* range_;
  uint64_t words_per_trial_;
  double confidence_;
  uint64_t distinct_trials_;
  bool hopeless_;  // nothing can ever end the point
  bool elsewhere_;
};

// The rule "until_wer": in which order a curve's points run, and which are skipped.
//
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
