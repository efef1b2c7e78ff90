#include "sim/engine/run.hpp"

#include <cmath>

#include "sim/engine/direct.hpp"
#include "sim/engine/stratified.hpp"

namespace fecsim {

struct Run::Rounds {
  Rounds(const Plan& of, RunState start, int threads)
      : plan(of), state(std::move(start)), direct(plan, state, threads), stratified(plan, state, threads) {}

  const Plan& plan;
  RunState state;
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

Run::Run(const Plan& plan, RunState state, int threads)
    : rounds_(std::make_unique<Rounds>(plan, std::move(state), threads)) {}

Run::~Run() = default;

bool Run::finished() const { return rounds_->direct.finished() && rounds_->stratified.finished(); }

void Run::advance() { rounds_->direct.finished() ? rounds_->stratified.advance() : rounds_->direct.advance(); }

Progress Run::progress() const {
  const auto& [plan, state, direct, stratified] = *rounds_;
  Progress progress;
  std::tie(progress.curve, progress.point) = direct.finished() ? stratified.current_point() : direct.current_point();
  for (const auto& points : state) progress.points_in_all += points.size();
  progress.points_done = progress.points_in_all - direct.points_left() - stratified.points_left();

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
  Run run(plan, fresh_state(plan), threads);
  while (!run.finished()) run.advance();
  return run.state();
}

}  // namespace fecsim
