// The method "stratified": samples with so many hits each, weighed by their exact probabilities.
#include <cmath>
#include <deque>
#include <map>

#include "codes/core/error.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/engine/witness.hpp"
#include "sim/methods/stored.hpp"
#include "sim/methods/stratified/allocation.hpp"
#include "sim/results/marks.hpp"

namespace fecsim {
namespace {

// Every shard enumerates the same patterns, so these count once, and a sample adds nothing to them.
void add_stratum(Stratum part, uint64_t stride, std::vector<Stratum>& strata) {
  if (part.tally.trials == 0 || (part.enumerated && !part.is_exact())) return;
  const auto found = std::ranges::find(strata, part.hits, &Stratum::hits);
  Stratum& sum = found != strata.end() ? *found : strata.emplace_back(Stratum{.hits = part.hits});
  if (sum.enumerated) return;
  if (part.enumerated) {
    sum = part;
    return;
  }
  sum.tally += part.tally;
  sum.goal = sum.tally.trials;
  sum.stream_position = std::max(sum.stream_position, beyond_shard(part.stream_position, stride));
}

bool has_strata(std::span<const PointState> points) {
  return std::ranges::any_of(points, [](const PointState& point) { return !point.own<Strata>().all.empty(); });
}

// One set of strata at a time.
class StratifiedRounds : public Rounds {
 public:
  explicit StratifiedRounds(const Workshop& workshop) : Rounds(workshop) {
    for (size_t curve = 0; curve < plan_.curves.size(); ++curve) {
      if (plan_.curves[curve].method != Method::stratified) continue;
      const bool shared = shares_strata(plan_.curves[curve]);
      const size_t count = shared ? state_[curve].size() : 1;
      const UntilWer& until = until_.emplace(curve, plan_.curves[curve]).first->second;
      for (const size_t first : shared ? Positions{0} : until.order()) {
        const Set set{curve, first, count};
        // Rates are not read back from a file but worked out again, and every checkpoint must have them.
        if (has_strata(points_of(set)) &&
            Allocation(plan_.curves[curve], first, points_of(set), plan_.confidence).finished()) {
          note_finished(set);
          continue;
        }
        for (PointState& point : points_of(set)) point.stop_reason = StopReason::unfinished;
        waiting_.push_back(set);
      }
    }
    open_next_set();
  }

  bool finished() const override { return waiting_.empty(); }

  void advance() override {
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

  std::pair<size_t, size_t> current_point() const override {
    const Set& set = waiting_.front();
    size_t point = set.first;
    while (state_[set.curve][point].is_finished()) ++point;
    return {set.curve, point};
  }

 private:
  // Points that share strata.
  struct Set {
    size_t curve;
    size_t first;
    size_t count;
  };

  std::span<PointState> points_of(const Set& set) const {
    return std::span(state_[set.curve]).subspan(set.first, set.count);
  }

  void open_next_set() {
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

  // Points that share strata cost next to nothing more, so until_wer skips only those that have their own.
  void note_finished(const Set& set) {
    if (const std::optional<Rates>& rates = points_of(set).front().rates)
      until_.at(set.curve).note(set.first, rates->wer);
  }

  std::map<size_t, UntilWer> until_;  // by curve
  std::deque<Set> waiting_;
  std::optional<Allocation> allocation_;  // of the first that is waiting
  double batch_seconds_ = 0;
};

struct Held {
  uint64_t point;
  Stratum stratum;
};

// The group state/strata has one row a stratum.
Group strata_group(const std::vector<PointState>& points) {
  std::vector<Held> rows;
  for (size_t point = 0; point < points.size(); ++point) {
    for (const Stratum& stratum : points[point].own<Strata>().all) rows.push_back({point, stratum});
  }
  std::ranges::sort(rows, {}, [](const Held& row) { return std::pair(row.point, row.stratum.hits); });

  Group group{.name = "strata"};
  add(group, "point", "row of the point that the stratum is for; on a channel without memory, 0 stands for all", rows,
      &Held::point);
  add(group, "errors", "wrong units in each trial; symbols, where a channel with memory hits equal parts of them", rows,
      [](const Held& row) { return row.stratum.hits.errors; });
  add(group, "erasures", "erased units, or symbols, in each trial", rows,
      [](const Held& row) { return row.stratum.hits.erasures; });
  add(group, "trials", "trials in the stratum", rows, [](const Held& row) { return row.stratum.tally.trials; });
  add(group, "goal", "trials that it is to have before the next decision", rows,
      [](const Held& row) { return row.stratum.goal; });
  add(group, "enumerated", "1 if its goal is every pattern once", rows,
      [](const Held& row) { return uint64_t{row.stratum.enumerated}; });
  add(group, "stream_position", "trials drawn from its stream", rows,
      [](const Held& row) { return row.stratum.stream_position; });
  for (const MeasureName& measure : kMeasures) {
    add(group, measure.name, "as counted in the stratum's trials", rows,
        [&](const Held& row) { return (row.stratum.tally.*measure.count).sum; });
    add(group, measure.squares(), fmt::format("sum over trials of the square of each trial's {}", measure.name), rows,
        [&](const Held& row) { return (row.stratum.tally.*measure.count).squares; });
  }
  return group;
}

// Those that the point in `row` of the curve holds.
std::vector<Stratum> read_strata(const Group& curve, size_t row) {
  const StateRows rows(curve, "strata", row);
  std::vector<Stratum> strata;
  for (size_t i = rows.first; i < rows.end; ++i) {
    const auto number = [&](const char* name) { return rows.column<uint64_t>(name)[i]; };
    Stratum stratum{.hits = {number("errors"), number("erasures")},
                    .tally = {.trials = number("trials")},
                    .stream_position = number("stream_position"),
                    .goal = number("goal"),
                    .enumerated = number("enumerated") != 0};
    for (const MeasureName& measure : kMeasures) {
      stratum.tally.*measure.count = {number(measure.name), rows.column<double>(measure.squares())[i]};
    }
    if (stratum.goal < stratum.tally.trials)
      refuse("this file is damaged: a stratum of curves/{} is past its goal", curve.name);
    strata.push_back(stratum);
  }
  return strata;
}

class StratifiedEstimator : public Estimator {
 public:
  std::string obstacle(const Curve& curve) const override { return obstacle_to_strata(curve); }

  std::unique_ptr<Rounds> rounds(const Workshop& workshop) const override {
    return std::make_unique<StratifiedRounds>(workshop);
  }

  Sources sources(const Curve& curve, size_t point) const override {
    return [source = std::make_shared<StrataSource>(curve, point)](const StreamId& stream) {
      return source->point_within({.hits = {stream[0], stream[1]}, .enumerated = stream[2] != 0});
    };
  }

  // The lightest patterns say most about a decoder.
  std::vector<ErringTrials> unkept_failures(const Point&, PointState& state) const override {
    std::vector<ErringTrials> found;
    for (const Stratum& stratum : state.own<Strata>().all) {
      const uint64_t end = stratum.stream_position;
      if (stratum.tally.word_errors.sum > 0 && end > 0)
        found.push_back(
            {stratum.stream(), end - std::min(end, stratum.tally.trials), end, stratum.tally.word_errors.sum});
    }
    std::ranges::sort(found, {}, [](const ErringTrials& trials) {
      return std::pair(2 * trials.stream[0] + trials.stream[1], trials.stream);
    });
    if (!found.empty()) state.kept.clear();
    return found;
  }

  uint64_t decoded_trials(const PointState& point) const override { return trials_in(point.own<Strata>().all); }

  void add_part(const PointState& part, uint64_t stride, PointState& sum) const override {
    for (const Stratum& stratum : part.own<Strata>().all) add_stratum(stratum, stride, sum.own<Strata>().all);
  }

  void review(const Curve& curve, double confidence, std::vector<PointState>& points) const override {
    const size_t count = shares_strata(curve) ? points.size() : 1;
    for (size_t first = 0; first < points.size(); first += count) {
      const std::span<PointState> set = std::span(points).subspan(first, count);
      if (has_strata(set)) const Allocation reviewed(curve, first, set, confidence);
    }
  }

  void write(const Curve& curve, const CurveTheory&, const std::vector<PointState>& points, double confidence,
             Group& group, Group& state) const override {
    add_rates(curve.codec.code->shape(), points, confidence, "the weighted mean over strata", group);
    mark_unreliable_estimates(group);
    add(group, "widest_stratum", "what keeps the interval wide, if it is", points,
        [](const PointState& point) { return point.own<Strata>().blame; });
    state.groups.push_back(strata_group(points));
  }

  // An enumeration's place is among its patterns, which no stream changes.
  void read(const Curve&, const Group& group, size_t row, bool has_old_streams, PointState& point) const override {
    for (Stratum& stratum : point.own<Strata>().all = read_strata(group, row)) {
      if (has_old_streams && !stratum.enumerated) stratum.stream_position = 0;
    }
  }
};

}  // namespace

const Estimator& stratified_estimator() {
  static const StratifiedEstimator estimator;
  return estimator;
}

}  // namespace fecsim
