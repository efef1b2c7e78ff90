#include "sim/engine/run.hpp"

#include <cmath>

#include "sim/engine/direct/rounds.hpp"
#include "sim/engine/stratified/rounds.hpp"

namespace fecsim {

struct Run::Rounds {
  Rounds(const Plan& of, RunState start, Workers given, size_t failures_to_keep)
      : plan(of),
        state(std::move(start)),
        workers(std::move(given)),
        failures(plan, state, workers, failures_to_keep),
        direct(plan, state, workers, failures),
        stratified(plan, state, workers) {
    if (has_counted()) failures.start_search();
  }

  bool has_counted() const { return direct.finished() && stratified.finished(); }
  std::pair<size_t, size_t> current_point() const {
    if (has_counted()) return failures.current_point();
    return direct.finished() ? stratified.current_point() : direct.current_point();
  }

  const Plan& plan;
  RunState state;
  Workers workers;
  FailureKeeper failures;
  DirectRounds direct;
  StratifiedRounds stratified;
};

RunState fresh_state(const Plan& plan) {
  RunState state;
  for (const Curve& curve : plan.curves) {
    state.emplace_back(curve.points.size(), PointState{.stop_reason = curve.method == "exact" ? "exact" : ""});
  }
  return state;
}

Run::Run(const Plan& plan, RunState state, Workers workers, size_t failures_to_keep)
    : rounds_(std::make_unique<Rounds>(plan, std::move(state), std::move(workers), failures_to_keep)) {}

Run::~Run() = default;

bool Run::finished() const { return rounds_->has_counted() && rounds_->failures.finished(); }

void Run::advance() {
  if (rounds_->has_counted()) return rounds_->failures.advance();
  rounds_->direct.finished() ? rounds_->stratified.advance() : rounds_->direct.advance();
  if (rounds_->has_counted()) rounds_->failures.start_search();
}

Progress Run::progress() const {
  const Plan& plan = rounds_->plan;
  const RunState& state = rounds_->state;
  Progress progress;
  std::tie(progress.curve, progress.point) = rounds_->current_point();
  for (const auto& points : state) progress.points_in_all += points.size();
  progress.points_done = progress.points_in_all - rounds_->direct.points_left() - rounds_->stratified.points_left();
  if (rounds_->has_counted()) {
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

const RunState& Run::state() const { return rounds_->state; }

RunState run_plan(const Plan& plan, int threads) {
  Run run(plan, fresh_state(plan), own_threads(plan.seed, threads));
  while (!run.finished()) run.advance();
  return run.state();
}

}  // namespace fecsim
