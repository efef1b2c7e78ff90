#include "sim/engine/run.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/failures.hpp"
#include "sim/engine/stopping.hpp"

#include <cmath>

namespace fecsim {

struct Run::Work {
  Work(const Plan& of, RunState start, Workers given, size_t failures_to_keep)
      : plan(of), state(std::move(start)), workers(std::move(given)), failures(plan, state, workers, failures_to_keep) {
    for (size_t method = 0; method < kNamesOf<Method>.size(); ++method) {
      if (auto rounds = estimator_of(static_cast<Method>(method)).rounds({plan, state, workers, failures}))
        methods.push_back(std::move(rounds));
    }
    if (has_counted()) failures.start_search();
  }

  // Null once all have finished.
  Rounds* current() const {
    const auto found = std::ranges::find(methods, false, &Rounds::finished);
    return found != methods.end() ? found->get() : nullptr;
  }
  bool has_counted() const { return current() == nullptr; }
  std::pair<size_t, size_t> current_point() const {
    return has_counted() ? failures.current_point() : current()->current_point();
  }

  const Plan& plan;
  RunState state;
  Workers workers;
  FailureKeeper failures;
  std::vector<std::unique_ptr<Rounds>> methods;
};

RunState fresh_state(const Plan& plan) {
  RunState state;
  for (const Curve& curve : plan.curves)
    state.emplace_back(
        curve.points.size(),
        PointState{.stop_reason = is_simulated(curve.method) ? StopReason::unfinished : StopReason::exact});
  return state;
}

Run::Run(const Plan& plan, RunState state, Workers workers, size_t failures_to_keep)
    : work_(std::make_unique<Work>(plan, std::move(state), std::move(workers), failures_to_keep)) {}

Run::~Run() = default;

bool Run::finished() const { return work_->has_counted() && work_->failures.finished(); }

void Run::advance() {
  if (work_->has_counted()) return work_->failures.advance();
  work_->current()->advance();
  if (work_->has_counted()) work_->failures.start_search();
}

Progress Run::progress() const {
  const Plan& plan = work_->plan;
  const RunState& state = work_->state;
  Progress progress;
  std::tie(progress.curve, progress.point) = work_->current_point();
  for (const auto& points : state) progress.points_in_all += points.size();
  progress.points_done = progress.points_in_all;
  for (const auto& method : work_->methods) progress.points_done -= method->points_left();
  if (work_->has_counted()) {
    --progress.points_done;
    return progress;
  }

  const Curve& curve = plan.curves[progress.curve];
  const PointState& point = state[progress.curve][progress.point];
  const Stopping stopping(curve, curve.points[progress.point], plan.confidence);
  double left = stopping.seconds_allowed(point);
  if (point.tally.trials > 0 && point.seconds > 0) {
    const double trials_per_second = static_cast<double>(point.tally.trials) / point.seconds;
    progress.words_per_second = trials_per_second * static_cast<double>(curve.codec.code->shape().words_per_trial);
    left = std::min(left, stopping.trials_expected(point, 0) / trials_per_second);
  }
  if (std::isfinite(left)) progress.seconds_left = left;
  return progress;
}

const RunState& Run::state() const { return work_->state; }

RunState run_plan(const Plan& plan, int threads) {
  Run run(plan, fresh_state(plan), own_threads(plan.seed, threads));
  while (!run.finished()) run.advance();
  return run.state();
}

}  // namespace fecsim
