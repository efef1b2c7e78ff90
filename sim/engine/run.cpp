#include "sim/engine/run.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/failures.hpp"
#include "sim/engine/stopping.hpp"

#include <cmath>

namespace fecsim {

RunState fresh_state(const Plan& plan) {
  RunState state;
  for (const Curve& curve : plan.curves)
    state.emplace_back(
        curve.points.size(),
        PointState{.stop_reason = is_simulated(curve.method) ? StopReason::unfinished : StopReason::exact});
  return state;
}

Run::Run(const Plan& plan, RunState state, Workers workers, size_t failures_to_keep)
    : plan_(plan),
      state_(std::move(state)),
      workers_(std::move(workers)),
      failures_(std::make_unique<FailureKeeper>(plan, state_, workers_, failures_to_keep)) {
  for (size_t method = 0; method < kNamesOf<Method>.size(); ++method) {
    if (auto rounds = estimator_of(static_cast<Method>(method)).rounds({plan, state_, workers_, *failures_}))
      methods_.push_back(std::move(rounds));
  }
  if (current() == nullptr) failures_->start_search();
}

Run::~Run() = default;

Rounds* Run::current() const {
  const auto found = std::ranges::find(methods_, false, &Rounds::finished);
  return found != methods_.end() ? found->get() : nullptr;
}

bool Run::finished() const { return current() == nullptr && failures_->finished(); }

void Run::advance() {
  if (current() == nullptr) return failures_->advance();
  current()->advance();
  if (current() == nullptr) failures_->start_search();
}

Progress Run::progress() const {
  const Rounds* rounds = current();
  Progress progress;
  std::tie(progress.curve, progress.point) = rounds != nullptr ? rounds->current_point() : failures_->current_point();
  for (const auto& points : state_) {
    progress.points_in_all += points.size();
    progress.points_done += std::ranges::count_if(points, &PointState::is_finished);
  }
  // A point whose failures are being searched for is not done yet.
  progress.points_done = std::min(progress.points_done, progress.points_in_all - 1);
  if (rounds == nullptr) return progress;

  const Curve& curve = plan_.curves[progress.curve];
  const PointState& point = state_[progress.curve][progress.point];
  const Stopping stopping(curve, curve.points[progress.point], plan_.confidence);
  double left = stopping.seconds_allowed(point);
  if (point.tally.trials > 0 && point.seconds > 0) {
    const double trials_per_second = static_cast<double>(point.tally.trials) / point.seconds;
    progress.words_per_second = trials_per_second * static_cast<double>(curve.codec.code->shape().words_per_trial);
    left = std::min(left, stopping.trials_expected(point, 0) / trials_per_second);
  }
  if (std::isfinite(left)) progress.seconds_left = left;
  return progress;
}

RunState run_plan(const Plan& plan, int threads) {
  Run run(plan, fresh_state(plan), own_threads(plan.seed, threads));
  while (!run.finished()) run.advance();
  return run.state();
}

}  // namespace fecsim
