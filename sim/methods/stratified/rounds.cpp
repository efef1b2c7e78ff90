#include "sim/methods/stratified/rounds.hpp"
#include "sim/engine/witness.hpp"

#include <cmath>

namespace fecsim {

StratifiedRounds::StratifiedRounds(const Plan& plan, RunState& state, const Workers& workers)
    : plan_(plan), state_(state), workers_(workers) {
  for (size_t curve = 0; curve < plan.curves.size(); ++curve) {
    if (plan.curves[curve].method != Method::stratified) continue;
    const bool shared = shares_strata(plan.curves[curve]);
    const size_t count = shared ? state[curve].size() : 1;
    const UntilWer& until = until_.emplace(curve, plan.curves[curve]).first->second;
    for (const size_t first : shared ? Positions{0} : until.order()) {
      const Set set{curve, first, count};
      const auto has_strata = [](const PointState& point) { return !point.own<Strata>().all.empty(); };
      // Rates are not read back from a file but worked out again, and every checkpoint must have them.
      if (std::ranges::any_of(points_of(set), has_strata) &&
          Allocation(plan.curves[curve], first, points_of(set), plan.confidence).finished()) {
        note_finished(set);
        continue;
      }
      for (PointState& point : points_of(set)) point.stop_reason = StopReason::unfinished;
      waiting_.push_back(set);
    }
  }
  open_next_set();
}

// Points that share strata cost next to nothing more, so until_wer skips only those that have their own.
void StratifiedRounds::note_finished(const Set& set) {
  const std::span<PointState> points = points_of(set);
  if (const std::optional<Rates>& rates = points.front().rates) until_.at(set.curve).note(set.first, rates->wer);
}

void StratifiedRounds::open_next_set() {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    const Set& set = waiting_.front();
    if (until_.at(set.curve).skips(set.first)) {
      points_of(set).front().stop_reason = StopReason::skipped;
      continue;
    }
    allocation_.emplace(plan_.curves[set.curve], set.first, points_of(set), plan_.confidence);
    batch_seconds_ = 0;
    if (!allocation_->finished()) return;
    note_finished(set);
  }
  allocation_.reset();
}

void StratifiedRounds::advance() {
  const double start = now();
  const Set set = waiting_.front();
  std::vector<Stratum>& strata = allocation_->strata();
  std::deque<Point> sources;
  std::vector<Task> tasks;
  const double task_seconds = workers_.task_seconds();
  const size_t grain =
      kLanes * (batch_seconds_ > 0 ? std::max<size_t>(1, static_cast<size_t>(task_seconds / batch_seconds_)) : 1);
  double seconds_allowed = 0;
  for (const PointState& point : points_of(set))
    seconds_allowed +=
        point.is_finished() ? 0 : plan_.curves[set.curve].stop.max_seconds.value_or(INFINITY) - point.seconds;
  const auto most_tasks = static_cast<size_t>(workers_.threads * kRoundSeconds / task_seconds);
  for (size_t i = 0; i < strata.size() && tasks.size() < most_tasks; ++i) {
    const uint64_t end = strata[i].stream_position + strata[i].goal - strata[i].tally.trials;
    if (strata[i].stream_position < end) sources.push_back(allocation_->source().point_within(strata[i]));
    for (uint64_t first = strata[i].stream_position; first < end && tasks.size() < most_tasks; first += grain) {
      tasks.push_back({.of = &plan_.curves[set.curve],
                       .source = &sources.back(),
                       .curve = set.curve,
                       .point = set.first,
                       .first = first,
                       .end = std::min(first + grain, end),
                       .stream = strata[i].stream(),
                       .seconds_allowed = seconds_allowed});
    }
  }
  workers_.run(tasks);

  double work_seconds = 0;
  double batches = 0;
  for (const Task& task : tasks) {
    work_seconds += task.seconds;
    batches += task.batches();
    Stratum& stratum = *std::ranges::find(strata, task.stream, &Stratum::stream);
    if (task.cut_short || task.first != stratum.stream_position) continue;
    note_trials(task, stratum.tally, points_of(set).front().witness);
    stratum.tally += task.tally;
    stratum.stream_position = task.end;
  }
  batch_seconds_ = work_seconds / batches;
  const auto unfinished = [](const PointState& point) { return !point.is_finished(); };
  const double share = (now() - start) / static_cast<double>(std::ranges::count_if(points_of(set), unfinished));
  for (PointState& point : points_of(set)) point.seconds += unfinished(point) ? share : 0;

  allocation_->review();
  if (!allocation_->finished()) return;
  note_finished(set);
  waiting_.pop_front();
  open_next_set();
}

std::pair<size_t, size_t> StratifiedRounds::current_point() const {
  const Set& set = waiting_.front();
  size_t point = set.first;
  while (state_[set.curve][point].is_finished()) ++point;
  return {set.curve, point};
}

size_t StratifiedRounds::points_left() const {
  size_t left = 0;
  for (const Set& set : waiting_)
    left += std::ranges::count(points_of(set), StopReason::unfinished, &PointState::stop_reason);
  return left;
}

}  // namespace fecsim
