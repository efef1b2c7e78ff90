// The method "splitting": each task is a whole descent, which serves all the unfinished points of a curve.
#pragma once

#include <deque>

#include "sim/engine/rounds.hpp"
#include "sim/engine/state.hpp"
#include "sim/engine/workers.hpp"

namespace fecsim {

// Fills in the rates, and the reasons that the curve's stop rule gives.
void review_replicates(const Curve& curve, double confidence, std::vector<PointState>& points);

class SplittingRounds : public Rounds {
 public:
  SplittingRounds(const Plan& plan, RunState& state, const Workers& workers, size_t failures_to_keep);

  bool finished() const override { return waiting_.empty(); }
  void advance() override;
  std::pair<size_t, size_t> current_point() const override;
  size_t points_left() const override;

 private:
  Positions unfinished(size_t curve) const;
  bool lacks_failures(size_t curve) const;
  void run_descents(size_t curve);
  void keep_failures(size_t curve);

  const Plan& plan_;
  RunState& state_;
  const Workers& workers_;
  size_t failures_to_keep_;
  std::deque<size_t> waiting_;  // curves
  double descent_seconds_ = INFINITY;
};

}  // namespace fecsim
