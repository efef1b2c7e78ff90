// The method "direct": a plain sample of the channel.
#include <cmath>
#include <deque>

#include "codes/core/stop.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/failures.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/engine/witness.hpp"
#include "sim/estimate/throughput.hpp"
#include "sim/link/stream.hpp"
#include "sim/methods/stored.hpp"
#include "sim/results/format.hpp"
#include "sim/results/tables.hpp"

namespace fecsim {
namespace {

void add_counts(Group& group, const Shape& shape, const std::vector<PointState>& points) {
  const auto add_sent = [&](const char* name, const char* description, uint64_t each_trial) {
    add(group, name, description, points, [&](const PointState& point) { return point.tally.trials * each_trial; });
  };
  const auto add_errors = [&](Measure measure, const char* description) {
    add(group, kMeasures[measure].name, description, points,
        [&](const PointState& point) { return point.tally[measure].sum; });
  };
  add_sent("trials", "uses of the channel, independent unless the attribute independent_trials is 0", 1);
  add_sent("words", "words sent", shape.words_per_trial);
  add_errors(kWordErrors, "words for which the decoder did not deliver the sent codeword");
  add_errors(kFailures, "word errors in which the decoder declared failure");
  add_errors(kMessageErrors, "words with a wrong message symbol");
  if (shape.counts_bits()) {
    add_sent("bits", "message bits sent", shape.trial_message_length() * shape.message_width());
    add_errors(kBitErrors, "wrong message bits");
  }
  if (shape.counts_symbols()) {
    add_sent("symbols", "message symbols sent", shape.trial_message_length());
    add_errors(kSymbolErrors, "wrong message symbols");
  }
}

void add_throughput(const Curve& curve, const std::vector<PointState>& points, double confidence, Group& group,
                    Group& state) {
  const Shape& shape = curve.codec.code->shape();
  std::vector<Estimate> rates;
  rates.reserve(points.size());
  for (const PointState& point : points)
    rates.push_back(estimate_throughput(point.tally, shape, confidence, curve.points[0].channel->distinct_trials()));
  add(group, "symbols_sent", "code symbols sent, in all transmissions", points,
      [&](const PointState& point) { return symbols_sent(point.tally, shape); });
  add_estimates(kThroughput, "message symbols of rightly delivered words / symbols_sent", rates, confidence, group);
  add(state, "retransmissions", "transmissions after each word's first", points,
      [](const PointState& point) { return point.tally.retransmissions.sum; });
  add(state, "retransmissions_squares", "sum over trials of the square of each trial's retransmissions", points,
      [](const PointState& point) { return point.tally.retransmissions.squares; });
  add(state, "retransmissions_in_vain", "retransmissions of words that ended in error", points,
      [](const PointState& point) { return point.tally.retransmissions_in_vain; });
}

// Booked for every task besides its trials, which keeps a round's list short.
constexpr double kTaskOverhead = 2e-5;
// A smaller share of a batch would not fill a decoder's vectors.
constexpr size_t kMostShares = 8;

// Each round lists the trials that the first unfinished points will probably need, lets the threads race through the
// list, and then adds the tallies in order, dropping those past a point's end. So timing and threads decide only how
// much is wasted, never what is counted.
class DirectRounds : public Rounds {
 public:
  explicit DirectRounds(const Workshop& workshop)
      : Rounds(workshop), threads_(workers_.threads), batch_seconds_(plan_.curves.size()) {
    for (size_t curve = 0; curve < plan_.curves.size(); ++curve) {
      if (plan_.curves[curve].method != Method::direct) continue;
      OpenCurve open{.index = curve, .until = UntilWer(plan_.curves[curve])};
      for (const size_t point : open.until.order()) {
        state_[curve][point].stop_reason = stopping(curve, point).reason(state_[curve][point]);
        open.points.push_back(point);
      }
      points_left_ += open.points.size();
      open_.push_back(std::move(open));
    }
    close_finished(points_left_);
  }

  bool finished() const override { return open_.empty(); }

  void advance() override {
    const size_t points_visited = plan_round();
    const double start = now();
    workers_.run(tasks_);
    add_tallies(now() - start);
    close_finished(points_visited);
  }

  std::pair<size_t, size_t> current_point() const override {
    return {open_.front().index, open_.front().points.front()};
  }

 private:
  struct OpenCurve {
    size_t index;
    UntilWer until;
    std::deque<size_t> points = {};
  };

  Stopping stopping(size_t curve, size_t point) const {
    return {plan_.curves[curve], plan_.curves[curve].points[point], plan_.confidence};
  }

  // Returns how many of the open points it went past.
  size_t plan_round() {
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

  bool round_is_full(double budget) const { return budget <= 0 && tasks_.size() % threads_ == 0; }

  // Such a round ends evenly only if all its tasks are of one point. Until a curve is timed, it may be slow.
  bool is_slow_and_short(size_t curve) const {
    const double seconds = batch_seconds_[curve];
    return (seconds == 0 || seconds > kRoundSeconds / 4) && points_left_ <= 8 * static_cast<size_t>(threads_);
  }

  void plan_point(size_t curve, size_t point, size_t least_tasks, double& budget) {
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
  void add_tallies(double wall_seconds) {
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
        const auto ended = [&](size_t point) { return state_[open->index][point].is_finished(); };
        open->points.erase(std::remove_if(open->points.begin(), end, ended), end);
      }
      points_left_ -= before - open->points.size();
    }
    open_.erase(std::remove_if(open_.begin(), open, [](const OpenCurve& curve) { return curve.points.empty(); }), open);
  }

  void close_in_turn(OpenCurve& open) {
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

  int threads_;
  std::deque<OpenCurve> open_;
  size_t points_left_ = 0;
  std::vector<double> batch_seconds_;  // one thread's time for a batch of each curve; 0 until it has run
  std::vector<Task> tasks_;
};

class DirectEstimator : public Estimator {
 public:
  std::unique_ptr<Rounds> rounds(const Workshop& workshop) const override {
    return std::make_unique<DirectRounds>(workshop);
  }

  size_t bytes_a_thread(const Curve& curve) const override {
    const auto streams = [&](const Point& point) { return is_streamed(curve.codec, point); };
    return std::ranges::all_of(curve.points, streams) ? bytes_of_a_stream(curve.codec, curve.points.front())
                                                      : Estimator::bytes_a_thread(curve);
  }

  // They come after the last that it keeps.
  std::vector<ErringTrials> unkept_failures(const Point& point, PointState& state) const override {
    const uint64_t kept = errors_among(state.kept);
    const uint64_t last = kept > 0 ? state.kept.back().trial : 0;
    const uint64_t first = kept > 0 ? last / kLanes / point.shard.count * kLanes + last % kLanes + 1 : 0;
    if (kept >= state.tally.word_errors.sum || first >= state.stream_position) return {};
    return {{{}, first, state.stream_position, state.tally.word_errors.sum - kept}};
  }

  void review(const Curve& curve, double confidence, std::vector<PointState>& points) const override {
    for (size_t i = 0; i < points.size(); ++i) {
      PointState& point = points[i];
      std::ranges::stable_sort(point.kept, {}, &KeptFailure::trial);
      if (point.stream_position > 0 && curve.points[i].channel->has_independent_trials())
        point.stream_position = next_look_after(point.stream_position - 1);
      point.stop_reason = Stopping(curve, curve.points[i], confidence).reason(point);
    }
  }

  void write(const Curve& curve, const CurveTheory&, const std::vector<PointState>& points, double confidence,
             Group& group, Group& state) const override {
    const Shape& shape = curve.codec.code->shape();
    const uint64_t distinct = curve.points.front().channel->distinct_trials();
    std::vector<Rates> rates;
    rates.reserve(points.size());
    for (const PointState& point : points) rates.push_back(estimate_rates(point.tally, shape, confidence, distinct));
    add_counts(group, shape, points);
    add_rates(shape, rates, confidence, nullptr, group);
    if (shape.has_feedback()) add_throughput(curve, points, confidence, group, state);
    add(state, "stream_position", "trials drawn from the random streams of this stream_version", points,
        &PointState::stream_position);
    for (const MeasureName& measure : kMeasures) {
      add(state, measure.squares(), fmt::format("sum over trials of the square of each trial's {}", measure.name),
          points, [&](const PointState& point) { return (point.tally.*measure.count).squares; });
    }
  }

  void read(const Curve& curve, const Group& group, size_t row, bool has_old_streams,
            PointState& point) const override {
    const Shape& shape = curve.codec.code->shape();
    const Group* state = group.group("state");
    const auto sum = [&](const char* name) { return stored_cell<uint64_t>(group, &group, name, row); };
    point.stream_position = has_old_streams ? 0 : stored_cell<uint64_t>(group, state, "stream_position", row);
    point.counters = read_counters(group, row);
    Tally& tally = point.tally;
    tally.trials = sum("trials");
    for (const Measure measure : {kWordErrors, kFailures, kMessageErrors, kSymbolErrors, kBitErrors}) {
      if (chances_a_word(measure, shape) > 0) tally[measure].sum = sum(kMeasures[measure].name);
    }
    tally.undetected_errors.sum = tally.word_errors.sum - tally.failures.sum;
    for (const MeasureName& measure : kMeasures)
      (tally.*measure.count).squares = stored_cell<double>(group, state, measure.squares(), row);
    if (shape.has_feedback()) {
      tally.retransmissions = {stored_cell<uint64_t>(group, state, "retransmissions", row),
                               stored_cell<double>(group, state, "retransmissions_squares", row)};
      tally.retransmissions_in_vain = stored_cell<uint64_t>(group, state, "retransmissions_in_vain", row);
    }
    point.stop_reason = value_named<StopReason>(stored_cell<std::string>(group, &group, "stop_reason", row))
                            .value_or(StopReason::unfinished);

    const uint64_t words = tally.trials * shape.words_per_trial;
    if (sum("words") != words || tally.word_errors.sum > words || tally.failures.sum > tally.word_errors.sum)
      refuse("this file is damaged: the counts in row {} of curves/{} contradict each other", row, group.name);
  }
};

}  // namespace

const Estimator& direct_estimator() {
  static const DirectEstimator estimator;
  return estimator;
}

}  // namespace fecsim
