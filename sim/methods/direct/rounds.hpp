// Runs the curves of the method "direct".
#pragma once

#include <deque>

#include "sim/engine/failures.hpp"
#include "sim/engine/rounds.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/engine/until_wer.hpp"

namespace fecsim {

// Each round lists the trials that the first unfinished points will probably need, lets the threads race through the
// list, and then adds the tallies in order, dropping those past a point's end. So timing and threads decide only how
// much is wasted, never what is counted.
class DirectRounds : public Rounds {
 public:
  DirectRounds(const Plan& plan, RunState& state, const Workers& workers, FailureKeeper& failures);

  bool finished() const override { return open_.empty(); }
  void advance() override;

  std::pair<size_t, size_t> current_point() const override {
    return {open_.front().index, open_.front().points.front()};
  }
  size_t points_left() const override { return points_left_; }

 private:
  struct OpenCurve {
    size_t index;
    UntilWer until;
    std::deque<size_t> points = {};
  };

  Stopping stopping(size_t curve, size_t point) const;
  size_t plan_round();
  bool round_is_full(double budget) const { return budget <= 0 && tasks_.size() % threads_ == 0; }
  bool is_slow_and_short(size_t curve) const;
  void plan_point(size_t curve, size_t point, size_t least_tasks, double& budget);
  void add_tallies(double wall_seconds);
  void close_finished(size_t points_to_visit);
  void close_in_turn(OpenCurve& open);

  const Plan& plan_;
  RunState& state_;
  const Workers& workers_;
  FailureKeeper& failures_;
  int threads_;
  std::deque<OpenCurve> open_;
  size_t points_left_ = 0;
  std::vector<double> batch_seconds_;  // one thread's time for a batch of each curve; 0 until it has run
  std::vector<Task> tasks_;
};

}  // namespace fecsim
