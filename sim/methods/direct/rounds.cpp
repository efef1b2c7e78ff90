#include "sim/methods/direct/rounds.hpp"

#include <cmath>

#include "codes/core/stop.hpp"
#include "sim/engine/witness.hpp"
#include "sim/estimate/interval.hpp"

namespace fecsim {
namespace {

// Booked for every task besides its trials, which keeps a round's list short.
constexpr double kTaskOverhead = 2e-5;
// A smaller share of a batch would not fill a decoder's vectors.
constexpr size_t kMostShares = 8;

}  // namespace

DirectRounds::DirectRounds(const Plan& plan, RunState& state, const Workers& workers, FailureKeeper& failures)
    : plan_(plan),
      state_(state),
      workers_(workers),
      failures_(failures),
      threads_(workers.threads),
      batch_seconds_(plan.curves.size()) {
  for (size_t curve = 0; curve < plan.curves.size(); ++curve) {
    if (plan.curves[curve].method != Method::direct) continue;
    OpenCurve open{.index = curve, .until = UntilWer(plan.curves[curve])};
    for (const size_t point : open.until.order()) {
      state_[curve][point].stop_reason = stopping(curve, point).reason(state_[curve][point]);
      open.points.push_back(point);
    }
    points_left_ += open.points.size();
    open_.push_back(std::move(open));
  }
  close_finished(points_left_);
}

void DirectRounds::advance() {
  const size_t points_visited = plan_round();
  const double start = now();
  workers_.run(tasks_);
  add_tallies(now() - start);
  close_finished(points_visited);
}

Stopping DirectRounds::stopping(size_t curve, size_t point) const {
  return {plan_.curves[curve], plan_.curves[curve].points[point], plan_.confidence};
}

// Returns how many of the open points it went past.
size_t DirectRounds::plan_round() {
  tasks_.clear();
  double budget = kRoundSeconds * threads_;
  size_t visited = 0;
  for (const OpenCurve& open : open_) {
    // Under until_wer, a point may run only once the one before it has ended.
    const bool in_turn = plan_.curves[open.index].stop.until_wer.has_value();
    const size_t least_tasks =
        in_turn || is_slow_and_short(open.index) ? threads_ : (threads_ + points_left_ - 1) / points_left_;
    for (size_t i = 0; i < (in_turn ? 1 : open.points.size()); ++i, ++visited) {
      if (round_is_full(budget)) return visited;
      plan_point(open.index, open.points[i], least_tasks, budget);
    }
  }
  return visited;
}

// Such a round ends evenly only if all its tasks are of one point. Until a curve is timed, it may be slow.
bool DirectRounds::is_slow_and_short(size_t curve) const {
  const double seconds = batch_seconds_[curve];
  return (seconds == 0 || seconds > kRoundSeconds / 4) && points_left_ <= 8 * static_cast<size_t>(threads_);
}

void DirectRounds::plan_point(size_t curve, size_t point, size_t least_tasks, double& budget) {
  const PointState& state = state_[curve][point];
  const Stopping rule = stopping(curve, point);
  const bool timed = batch_seconds_[curve] > 0;
  const double batch_seconds = timed ? batch_seconds_[curve] : kRoundSeconds / 8;
  const double affordable = std::min(rule.seconds_allowed(state), kRoundSeconds) * threads_ / batch_seconds;
  const double expected = timed ? std::ceil(rule.trials_expected(state, 2) / kLanes) : 1;
  // Threads share the lanes of a batch if the point has too few batches left for them.
  const size_t shares =
      is_slow_and_short(curve) && expected < threads_
          ? std::min(std::bit_ceil(threads_ / static_cast<size_t>(std::max(expected, 1.0))), kMostShares)
          : 1;
  const auto batches =
      std::max((least_tasks + shares - 1) / shares, static_cast<size_t>(std::min(expected, affordable)));
  const auto grain = std::max<size_t>(
      1, std::min(static_cast<size_t>(workers_.task_seconds() / batch_seconds), batches / least_tasks));

  uint64_t position = state.stream_position;
  const uint64_t cap = position + rule.trials_allowed(state);
  uint64_t goal = position - position % kLanes + batches * kLanes;
  if (expected < affordable) goal = next_look_after(goal - 1);
  for (const size_t unit = kLanes / shares; position < std::min(goal, cap) && !round_is_full(budget);) {
    const uint64_t end = std::min({position - position % unit + grain * unit, next_look_after(position), cap});
    tasks_.push_back({&plan_.curves[curve], &plan_.curves[curve].points[point], curve, point, position, end});
    tasks_.back().seconds_allowed = rule.seconds_allowed(state);
    tasks_.back().digests.wants_errors = !state.witness.has_errors || position % kLanes != 0;
    budget -= kTaskOverhead + batch_seconds * tasks_.back().batches();
    position = end;
  }
}

// The round's wall time is shared among the points by the work that each took.
void DirectRounds::add_tallies(double wall_seconds) {
  double work_seconds = 0;
  for (const Task& task : tasks_) work_seconds += task.seconds;
  for (const Task& task : tasks_) {
    const double batch_seconds = task.seconds / task.batches();
    double& typical = batch_seconds_[task.curve];
    typical = typical > 0 ? std::min(batch_seconds, 1.25 * typical) / 4 + 0.75 * typical : batch_seconds;

    PointState& state = state_[task.curve][task.point];
    if (state.is_finished() || task.first != state.stream_position) continue;
    if (task.cut_short) {
      state.seconds +=
          stop_requested() ? 0 : std::max(task.seconds, std::isinf(task.seconds_allowed) ? 0 : task.seconds_allowed);
    } else {
      failures_.note(task);
      note_trials(task, state.tally, state.witness);
      state.tally += task.tally;
      state.counters += task.counters;
      state.stream_position = task.end;
      state.seconds += wall_seconds * task.seconds / work_seconds;
    }
    state.stop_reason = stopping(task.curve, task.point).reason(state);
  }
}

// Looks at only so many open points, so that a round's cost does not grow with the plan.
void DirectRounds::close_finished(size_t points_to_visit) {
  auto open = open_.begin();
  for (; open != open_.end() && points_to_visit > 0; ++open) {
    const size_t before = open->points.size();
    if (plan_.curves[open->index].stop.until_wer) {
      close_in_turn(*open);
      --points_to_visit;
    } else {
      const auto end = open->points.begin() + static_cast<long>(std::min(points_to_visit, before));
      points_to_visit -= end - open->points.begin();
      const auto ended = [&](size_t point) { return state_[open->index][point].is_finished(); };
      open->points.erase(std::remove_if(open->points.begin(), end, ended), end);
    }
    points_left_ -= before - open->points.size();
  }
  open_.erase(std::remove_if(open_.begin(), open, [](const OpenCurve& curve) { return curve.points.empty(); }), open);
}

void DirectRounds::close_in_turn(OpenCurve& open) {
  const Curve& curve = plan_.curves[open.index];
  for (; !open.points.empty(); open.points.pop_front()) {
    const size_t point = open.points.front();
    PointState& state = state_[open.index][point];
    if (!state.is_finished() && !open.until.skips(point)) return;
    if (!state.is_finished()) state.stop_reason = StopReason::skipped;
    const size_t words = curve.codec.code->shape().words_per_trial;
    const uint64_t distinct = curve.points[point].channel->distinct_trials();
    open.until.note(point,
                    estimate_rate(state.tally.word_errors, state.tally.trials, words, plan_.confidence, distinct));
  }
}

}  // namespace fecsim
