// One value of an open range, measured in stages on the point's own stream, and only as far as a search needs.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// At the clean end, a word that has to be sent again counts as an error.
enum class RangeEnd { noisy, clean };

class Sounding {
 public:
  // The curve has an open range, and that one point.
  explicit Sounding(Curve curve);

  // NaN until it is measured.
  const Estimate& rate(RangeEnd end) const { return end == RangeEnd::noisy ? rate_ : clean_rate_; }
  uint64_t errors(RangeEnd end) const { return end == RangeEnd::noisy ? state_.tally.word_errors.sum : troubled_; }
  uint64_t trials() const { return state_.tally.trials; }
  // Whether there is no further stage; and if so, whether the run will come to the very same rate.
  bool is_final() const { return is_final_; }
  bool is_that_of_run() const { return is_final_ && !is_rough_; }

  // Makes it final if that needs no simulation.
  bool work_out();
  // What to run next, and from which state. `take` is then given the state that this ends in.
  std::pair<Curve, PointState> next_stage(uint64_t least_trials) const;
  void take(const Curve& stage, PointState state);

  const Point& point() const { return curve_.points.front(); }
  // What a run of the point can carry on from, or null.
  const PointState* head_start() const;

 private:
  Curve curve_;
  PointState state_;
  Estimate rate_;
  Estimate clean_rate_;
  uint64_t troubled_ = 0;
  bool is_final_ = false;
  bool is_rough_ = false;
};

}  // namespace fecsim
