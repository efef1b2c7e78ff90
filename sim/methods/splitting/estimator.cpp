// The method "splitting": independent descents through ever lower noise, with trials that keep failing.
#include <deque>

#include "codes/core/stop.hpp"
#include "sim/engine/bytes.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/failures.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/methods/splitting/datasets.hpp"
#include "sim/methods/splitting/descent.hpp"
#include "sim/methods/splitting/probe.hpp"

namespace fecsim {
namespace {

// A target is looked at only from here on, since a few replicates may agree by chance.
constexpr size_t kFewestForATarget = 16;

StopReason reason_to_end(const StopRule& stop, const PointState& point, double confidence) {
  const Replicates& replicates = point.own<Replicates>();
  if (point.rates && replicates.all.size() >= kFewestForATarget && replicates.decodes() >= stop.min_words) {
    for (const auto& [reason, measure, width] : width_targets(stop, confidence)) {
      const Estimate rate = (*point.rates)[measure];
      if (rate.low > 0 && rate.high - rate.low <= width * rate.value) return reason;
    }
  }
  if (stop.max_words && replicates.decodes() >= *stop.max_words) return StopReason::max_words;
  if (stop.max_seconds && point.seconds >= *stop.max_seconds) return StopReason::max_seconds;
  // More replicates of the same kind would not end the doubt.
  constexpr size_t kMostInDoubt = 1000;
  const bool is_hopeless = replicates.all.size() >= kMostInDoubt && point.rates &&
                           (point.rates->wer.low == 0 || (stop.undetected_errors && point.rates->uer.low == 0));
  return is_hopeless ? StopReason::out_of_reach : StopReason::unfinished;
}

// Fills in the rates, and the reasons that the curve's stop rule gives. That rule sees the replicates alone.
void review_replicates(const Curve& curve, double confidence, std::vector<PointState>& points) {
  bool is_below = false;
  for (const size_t index : points_by_noise(curve)) {
    PointState& point = points[index];
    if (!point.is_finished()) {
      const Replicates& replicates = point.own<Replicates>();
      const Shape& shape = curve.codec.code->shape();
      if (!replicates.all.empty()) point.rates = replicates.rates(shape, confidence);
      point.stop_reason = reason_to_end(curve.stop, point, confidence);
      if (point.rates) point.rates = replicates.raised(*point.rates, shape, confidence);
      if (is_below && !point.is_finished()) point.stop_reason = StopReason::skipped;
    }
    is_below =
        is_below || (point.is_finished() && point.rates && point.rates->wer.high < curve.stop.until_wer.value_or(0));
  }
}

// Each task is a whole descent, which serves all the unfinished points of a curve.
class SplittingRounds : public Rounds {
 public:
  explicit SplittingRounds(const Workshop& workshop)
      : Rounds(workshop), failures_to_keep_(std::min(failures_.wanted(), kLanes)) {
    for (size_t curve = 0; curve < plan_.curves.size(); ++curve) {
      if (plan_.curves[curve].method != Method::splitting) continue;
      review_replicates(plan_.curves[curve], plan_.confidence, state_[curve]);
      if (!unfinished(curve).empty() || lacks_probes(curve) || lacks_failures(curve)) waiting_.push_back(curve);
    }
  }

  bool finished() const override { return waiting_.empty(); }

  void advance() override {
    const size_t curve = waiting_.front();
    try {
      if (lacks_probes(curve)) {
        probe_stored_points(curve);
        return;
      }
      if (unfinished(curve).empty()) {
        if (lacks_failures(curve)) keep_failures(curve);
      } else {
        run_descents(curve);
        if (!unfinished(curve).empty() || lacks_failures(curve)) return;
      }
    } catch (const Stopped&) {
      return;
    }
    waiting_.pop_front();
    descent_seconds_ = INFINITY;
    diagnosis_.reset();
  }

  std::pair<size_t, size_t> current_point() const override {
    const Positions open = unfinished(waiting_.front());
    return {waiting_.front(), open.empty() ? 0 : open.front()};
  }

 private:
  Positions unfinished(size_t curve) const {
    Positions points = points_by_noise(plan_.curves[curve]);
    std::erase_if(points, [&](size_t point) { return state_[curve][point].is_finished(); });
    return points;
  }

  bool lacks_failures(size_t curve) const {
    return std::ranges::any_of(state_[curve], [&](const PointState& point) {
      return point.rates && point.rates->wer.value > 0 && point.kept.size() < failures_to_keep_;
    });
  }

  const Diagnosis& diagnosis(size_t curve) {
    return diagnosis_ ? *diagnosis_ : diagnosis_.emplace(plan_.curves[curve].codec);
  }

  // The search is made at the quietest point, and serves all. Under MPI it is left to this rank's threads.
  void probe(size_t index, Positions points) {
    std::erase_if(points, [&](size_t point) { return state_[index][point].own<Replicates>().probe.has_value(); });
    if (points.empty()) return;
    const Curve& curve = plan_.curves[index];
    const int threads = std::min(workers_.threads, default_threads());
    const auto testbed_at = [&](size_t point) {
      const auto [noise, level] = noise_of_point(curve, point);
      return Testbed{curve.codec, curve.points[point], diagnosis(index), noise, level, plan_.seed, threads};
    };
    const std::vector<Suspect> suspects = find_suspects(testbed_at(points_by_noise(curve).back()));
    for (const size_t point : points)
      state_[index][point].own<Replicates>().probe = probe_near(suspects, testbed_at(point));
  }

  // As in the file of a release that did not search.
  bool lacks_probes(size_t curve) const {
    return std::ranges::any_of(state_[curve],
                               [](const PointState& point) { return point.rates && !point.own<Replicates>().probe; });
  }

  void probe_stored_points(size_t curve) {
    probe(curve, points_by_noise(plan_.curves[curve]));
    for (PointState& point : state_[curve]) point.stop_reason = StopReason::unfinished;
    review_replicates(plan_.curves[curve], plan_.confidence, state_[curve]);
  }

  void count(const Landing& landing, size_t curve) {
    auto& replicates = state_[curve][landing.point].own<Replicates>();
    const double wer = landing.replicate.rates[kWordErrors];
    replicates.all.push_back(landing.replicate);
    for (size_t i = 0; i < landing.ways.size() && landing.shares[i] > 0; ++i)
      replicates.ways[landing.ways[i]] += landing.shares[i] * wer;
    for (const auto& [way, size, nodes, share] : landing.sets) {
      if (const auto set = diagnosis(curve).named({way, Positions(nodes.begin(), nodes.begin() + size)}))
        replicates.sets[*set] += share * wer;
    }
  }

  void run_descents(size_t index) {
    const double start = now();
    const Curve& curve = plan_.curves[index];
    std::vector<PointState>& points = state_[index];
    const Positions open = unfinished(index);
    uint64_t next = UINT64_MAX;
    double seconds_allowed = 0;
    for (const size_t point : open) {
      next = std::min(next, points[point].stream_position);
      seconds_allowed += curve.stop.max_seconds.value_or(INFINITY) - points[point].seconds;
    }
    std::vector<Task> tasks(workers_.threads * (1 + static_cast<size_t>(2 * kRoundSeconds / descent_seconds_)));
    for (size_t i = 0; i < tasks.size(); ++i)
      tasks[i] = {&curve, &curve.points[open.back()], index, open.back(), next + i, next + i + 1, {}, seconds_allowed};
    workers_.run(tasks);
    descent_seconds_ = tasks.front().seconds;
    // A decoder that is too slow for one descent in the time allowed is spared the search.
    if (std::ranges::any_of(tasks, [](const Task& task) { return !task.cut_short; })) probe(index, open);

    for (const Task& task : tasks) {
      const std::vector<Landing> landings = unpack<Landing>(task.findings);
      if (!landings.empty() && points[landings[0].point].witness.end == 0) {
        const uint64_t replicate = task.source->shard.batch(task.first);
        points[landings[0].point].witness = {replicate, replicate + 1, true, landings[0].digest};
      }
      for (const Landing& landing : landings) {
        PointState& point = points[landing.point];
        if (point.is_finished() || point.stream_position != task.first) continue;
        count(landing, index);
        ++point.stream_position;
      }
      review_replicates(curve, plan_.confidence, points);
    }
    for (const size_t point : open) points[point].seconds += (now() - start) / static_cast<double>(open.size());
    review_replicates(curve, plan_.confidence, points);
  }

  // Those of the first descent, which is run again.
  void keep_failures(size_t curve) {
    std::vector<PointState>& points = state_[curve];
    Positions order = points_by_noise(plan_.curves[curve]);
    std::erase_if(order, [&](size_t point) { return !points[point].rates; });
    std::vector<std::vector<KeptFailure>> kept(points.size());
    const TimeLimit interruptible(INFINITY);
    descend(plan_.curves[curve], plan_.seed, 0, order.back(), &kept, failures_to_keep_);
    for (const size_t point : order) {
      if (kept[point].size() > points[point].kept.size()) points[point].kept = kept[point];
    }
  }

  size_t failures_to_keep_;
  std::deque<size_t> waiting_;  // curves
  double descent_seconds_ = INFINITY;
  std::optional<Diagnosis> diagnosis_;  // of the first of them
};

class SplittingEstimator : public Estimator {
 public:
  std::string obstacle(const Curve& curve) const override { return obstacle_to_splitting(curve); }

  size_t bytes_a_thread(const Curve& curve) const override {
    return Estimator::bytes_a_thread(curve) + 3 * bytes_of_values(curve.codec.code->shape(), true);
  }

  std::unique_ptr<Rounds> rounds(const Workshop& workshop) const override {
    return std::make_unique<SplittingRounds>(workshop);
  }

  // A task is replicate `first`, as far as its point.
  void run(Task& task, uint64_t seed) const override {
    task.findings = pack(descend(*task.of, seed, task.first, task.point));
  }

  std::pair<bool, uint64_t> testify(const Curve& curve, size_t point, const Witness& witness,
                                    uint64_t seed) const override {
    return {true, digest_of_climb(curve, point, seed, witness.first)};
  }

  uint64_t decoded_trials(const PointState& point) const override { return point.own<Replicates>().decodes(); }

  std::string caution(const PointState& point, double confidence) const override {
    return point.own<Replicates>().missed(confidence);
  }

  void add_part(const PointState& part, uint64_t, PointState& sum) const override {
    sum.own<Replicates>().add(part.own<Replicates>());
  }

  void review(const Curve& curve, double confidence, std::vector<PointState>& points) const override {
    for (PointState& point : points) {
      std::ranges::stable_sort(point.kept, {}, &KeptFailure::trial);
      point.stop_reason = StopReason::unfinished;
    }
    review_replicates(curve, confidence, points);
  }

  void write(const Curve& curve, const CurveTheory&, const std::vector<PointState>& points, double confidence,
             Group& group, Group& state) const override {
    add_rates(curve.codec.code->shape(), points, confidence, "the mean over replicates", group);
    add_replicates(points, confidence, group, state);
  }

  void read(const Curve&, const Group& group, size_t row, bool has_old_streams, PointState& point) const override {
    point.stream_position =
        has_old_streams ? 0 : stored_cell<uint64_t>(group, group.group("state"), "stream_position", row);
    point.own<Replicates>() = read_replicates(group, row);
  }
};

}  // namespace

const Estimator& splitting_estimator() {
  static const SplittingEstimator estimator;
  return estimator;
}

}  // namespace fecsim
