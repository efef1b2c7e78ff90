// What the strata say about their points, and which of them get the next trials.
#pragma once

#include <map>

#include "sim/engine/stopping.hpp"
#include "sim/methods/stratified/source.hpp"

namespace fecsim {

struct Component;
class Mixture;

// Decisions are made only when every stratum has met its goal, and from the tallies alone. So they do not depend
// on threads, timing or interruptions.
class Allocation {
 public:
  // `points` are those from `first` on that share strata, which the first of them keeps.
  Allocation(const Curve& curve, size_t first, std::span<PointState> points, double confidence);

  std::vector<Stratum>& strata() { return points_.front().own<Strata>().all; }
  const StrataSource& source() const { return source_; }

  // Brings the points' rates and stop reasons up to date, and sets new goals if the old ones are met.
  void review();
  bool finished() const { return std::ranges::all_of(points_, &PointState::is_finished); }

 private:
  Component component(const Hits& hits, long double weight, Measure measure);
  Mixture mixture(size_t point, Measure measure);
  std::string blame(size_t point);
  StopReason reason(size_t point, bool between_steps);
  const WidthTarget& nearest_target(size_t point);
  void set_goals();
  void raise_goal(const Hits& hits, uint64_t& allowed);
  uint64_t trials_allowed();
  bool is_out_of_time(size_t point) const;

  const Curve& curve_;
  std::span<PointState> points_;
  double confidence_;
  StrataSource source_;
  std::vector<WidthTarget> targets_;
  std::vector<StrataWeights> weights_;
  struct Known {
    size_t index;
    uint64_t trials = UINT64_MAX;  // when `rates` were worked out
    Rates rates = {};
  };
  std::map<Hits, Known> known_;
};

}  // namespace fecsim
