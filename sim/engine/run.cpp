#include "sim/engine/run.hpp"

#include <cmath>
#include <deque>

#include "channels/replay.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/engine/trials.hpp"
#include "sim/engine/workers.hpp"
#include "sim/estimate/interval.hpp"

namespace fecsim {
namespace {

constexpr double kRoundSeconds = 0.05;
constexpr double kTaskSeconds = 2e-4;
// Booked for every task besides its trials, which keeps a round's list short.
constexpr double kTaskOverhead = 2e-5;

// Some trials of one point, with no look at the stop rule among them.
struct alignas(64) Task {
  size_t curve;
  size_t point;
  uint64_t first;
  uint64_t end;
  Tally tally = {};
  double seconds = 0;
};

}  // namespace

// Each round lists the trials that the first unfinished points will probably need, lets the threads race through the
// list, and then adds the tallies in order, dropping those past a point's end. So timing and threads decide only how
// much is wasted, never what is counted.
class Run::Rounds {
 public:
  Rounds(const Plan& plan, RunState state, int threads) : plan_(plan), state_(std::move(state)), threads_(threads) {
    for (size_t curve = 0; curve < plan.curves.size(); ++curve) {
      OpenCurve open{.index = curve};
      for (size_t point = 0; point < state_[curve].size(); ++point) {
        PointState& known = state_[curve][point];
        known.stop_reason = plan.curves[curve].method == "exact" ? "exact" : stopping(curve, point).reason(known);
        open.points.push_back(point);
      }
      points_in_all_ += open.points.size();
      open_.push_back(std::move(open));
    }
    points_left_ = points_in_all_;
    close_finished(points_in_all_);
  }

  bool finished() const { return open_.empty(); }
  const RunState& state() const { return state_; }

  void advance() {
    const size_t points_visited = plan_round();
    const double start = now();
    tasks_.resize(share_out(tasks_.size(), threads_, 2 * kRoundSeconds,
                            [this](size_t index) {
                              Task& task = tasks_[index];
                              const Curve& curve = plan_.curves[task.curve];
                              const double task_start = now();
                              task.tally =
                                  run_trials(curve.codec, curve.points[task.point], plan_.seed, task.first, task.end);
                              task.seconds = std::max(now() - task_start, 1e-9);
                            }),
                  Task{});
    add_tallies(now() - start);
    close_finished(points_visited);
  }

  Progress progress() const {
    const size_t curve = open_.front().index;
    const size_t point = open_.front().points.front();
    const PointState& state = state_[curve][point];
    Progress progress{
        .curve = curve, .point = point, .points_done = points_in_all_ - points_left_, .points_in_all = points_in_all_};
    if (state.seconds <= 0) return progress;
    const double trials_per_second = static_cast<double>(state.tally.trials) / state.seconds;
    progress.words_per_second =
        trials_per_second * static_cast<double>(plan_.curves[curve].codec.code->shape().words_per_trial);
    const double left =
        std::min(stopping(curve, point).trials_expected(state, 0) / trials_per_second, seconds_allowed(curve, point));
    if (std::isfinite(left)) progress.seconds_left = left;
    return progress;
  }

 private:
  struct OpenCurve {
    size_t index;
    std::deque<size_t> points = {};
  };

  Stopping stopping(size_t curve, size_t point) const {
    return {plan_.curves[curve], plan_.curves[curve].points[point], plan_.confidence};
  }

  double seconds_allowed(size_t curve, size_t point) const {
    return plan_.curves[curve].stop.max_seconds.value_or(INFINITY) - state_[curve][point].seconds;
  }

  // Returns how many of the open points it went past.
  size_t plan_round() {
    tasks_.clear();
    double budget = kRoundSeconds * threads_;
    size_t visited = 0;
    for (const OpenCurve& open : open_) {
      // Under until_wer, a point may run only once the one before it has ended.
      const bool in_turn = plan_.curves[open.index].stop.until_wer.has_value();
      const size_t least_tasks = in_turn ? threads_ : (threads_ + points_left_ - 1) / points_left_;
      for (size_t i = 0; i < (in_turn ? 1 : open.points.size()); ++i, ++visited) {
        if (round_is_full(budget)) return visited;
        plan_point(open.index, open.points[i], least_tasks, budget);
      }
    }
    return visited;
  }

  bool round_is_full(double budget) const { return budget <= 0 && tasks_.size() % threads_ == 0; }

  void plan_point(size_t curve, size_t point, size_t least_tasks, double& budget) {
    const PointState& state = state_[curve][point];
    const Stopping rule = stopping(curve, point);
    // One thread's time for a batch; a guess until the curve has run.
    const bool timed = batch_seconds_[curve] > 0;
    const double batch_seconds = timed ? batch_seconds_[curve] : kRoundSeconds / 8;
    const double affordable = std::min(seconds_allowed(curve, point), kRoundSeconds) * threads_ / batch_seconds;
    const double expected = timed ? std::ceil(rule.trials_expected(state, 2) / kLanes) : 1;
    const auto batches = std::max(least_tasks, static_cast<size_t>(std::min(expected, affordable)));
    const auto grain =
        std::max<size_t>(1, std::min(static_cast<size_t>(kTaskSeconds / batch_seconds), batches / least_tasks));

    uint64_t position = state.stream_position;
    const uint64_t cap = position + rule.trials_allowed(state);
    uint64_t goal = position - position % kLanes + batches * kLanes;
    if (expected < affordable) goal = next_look_after(goal - 1);
    while (position < std::min(goal, cap) && !round_is_full(budget)) {
      const uint64_t end = std::min({position - position % kLanes + grain * kLanes, next_look_after(position), cap});
      tasks_.push_back({curve, point, position, end});
      budget -= kTaskOverhead + batch_seconds * std::ceil(static_cast<double>(end - position) / kLanes);
      position = end;
    }
  }

  // The round's wall time is shared among the points by the work that each took.
  void add_tallies(double wall_seconds) {
    double work_seconds = 0;
    for (const Task& task : tasks_) work_seconds += task.seconds;
    for (const Task& task : tasks_) {
      const double batch_seconds = task.seconds / std::ceil(static_cast<double>(task.end - task.first) / kLanes);
      double& typical = batch_seconds_[task.curve];
      typical = typical > 0 ? std::min(batch_seconds, 1.25 * typical) / 4 + 0.75 * typical : batch_seconds;

      PointState& state = state_[task.curve][task.point];
      if (!state.stop_reason.empty()) continue;
      state.tally += task.tally;
      state.stream_position = task.end;
      state.seconds += wall_seconds * task.seconds / work_seconds;
      state.stop_reason = stopping(task.curve, task.point).reason(state);
    }
  }

  // Looks at only so many open points, so that a round's cost does not grow with the plan.
  void close_finished(size_t points_to_visit) {
    auto open = open_.begin();
    for (; open != open_.end() && points_to_visit > 0; ++open) {
      const size_t before = open->points.size();
      if (plan_.curves[open->index].stop.until_wer) {
        close_in_turn(*open);
        --points_to_visit;
      } else {
        const auto end = open->points.begin() + static_cast<long>(std::min(points_to_visit, before));
        points_to_visit -= end - open->points.begin();
        const auto ended = [&](size_t point) { return !state_[open->index][point].stop_reason.empty(); };
        open->points.erase(std::remove_if(open->points.begin(), end, ended), end);
      }
      points_left_ -= before - open->points.size();
    }
    open_.erase(std::remove_if(open_.begin(), open, [](const OpenCurve& curve) { return curve.points.empty(); }), open);
  }

  void close_in_turn(OpenCurve& open) {
    const Curve& curve = plan_.curves[open.index];
    for (bool skipping = false; !open.points.empty(); open.points.pop_front()) {
      PointState& state = state_[open.index][open.points.front()];
      if (state.stop_reason.empty() && !skipping) return;
      if (state.stop_reason.empty()) state.stop_reason = "skipped";
      const size_t words = curve.codec.code->shape().words_per_trial;
      const uint64_t distinct = distinct_trials_of(*curve.points[open.points.front()].channel);
      skipping |= estimate_rate(state.tally.word_errors, state.tally.trials, words, plan_.confidence, distinct).high <
                  *curve.stop.until_wer;
    }
  }

  const Plan& plan_;
  RunState state_;
  int threads_;
  std::deque<OpenCurve> open_;
  size_t points_in_all_ = 0;
  size_t points_left_ = 0;
  std::vector<double> batch_seconds_ = std::vector<double>(plan_.curves.size());
  std::vector<Task> tasks_;
};

RunState fresh_state(const Plan& plan) {
  RunState state;
  for (const Curve& curve : plan.curves) state.emplace_back(curve.points.size());
  return state;
}

Run::Run(const Plan& plan, RunState state, int threads)
    : rounds_(std::make_unique<Rounds>(plan, std::move(state), threads)) {}

Run::~Run() = default;

bool Run::finished() const { return rounds_->finished(); }

void Run::advance() { rounds_->advance(); }

Progress Run::progress() const { return rounds_->progress(); }

const RunState& Run::state() const { return rounds_->state(); }

RunState run_plan(const Plan& plan, int threads) {
  Run run(plan, fresh_state(plan), threads);
  while (!run.finished()) run.advance();
  return run.state();
}

}  // namespace fecsim
