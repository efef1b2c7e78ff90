// Runs a plan, a short round at a time, so that the caller can save, draw or stop in between.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/engine/workers.hpp"

namespace fecsim {

class FailureKeeper;
class Rounds;

// The first unfinished point.
struct Progress {
  size_t curve = 0;
  size_t point = 0;
  size_t points_done = 0;
  size_t points_in_all = 0;
  double words_per_second = 0;
  std::optional<double> seconds_left = {};  // for this point; unknown while it has no cap and no errors
};

// Refuses a curve that its method of simulation cannot serve.
void check_methods(const Plan& plan);

// A state in which nothing has run.
RunState fresh_state(const Plan& plan);

class Run {
 public:
  // Carries on from `state`, whose stop reasons are decided anew under the plan's rules. The plan must outlive the run.
  Run(const Plan& plan, RunState state, Workers workers, size_t failures_to_keep = 0);
  ~Run();
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  bool finished() const;
  // Works for about 50 ms, or for one batch a thread if that takes longer. Only while unfinished, as is `progress`.
  void advance();
  Progress progress() const;
  const RunState& state() const { return state_; }

 private:
  // Null once all have finished counting.
  Rounds* current() const;

  const Plan& plan_;
  RunState state_;
  Workers workers_;
  std::unique_ptr<FailureKeeper> failures_;
  std::vector<std::unique_ptr<Rounds>> methods_;
};

// Runs a plan from start to end.
RunState run_plan(const Plan& plan, int threads);

}  // namespace fecsim
