// The method "two_stage": it simulates the inner code of a concatenation, and works out what the outer one makes of
// that.
#include <fmt/format.h>

#include <deque>

#include "sim/engine/bytes.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/engine/witness.hpp"
#include "sim/methods/two_stage/scope.hpp"
#include "sim/methods/two_stage/stored_samples.hpp"
#include "sim/results/format.hpp"
#include "sim/results/marks.hpp"

namespace fecsim {
namespace {

struct HarmFinding {
  uint64_t layout;
  Harm harm;
  HarmCount count;
};

StopReason reason_to_end_point(const StopRule& stop, const PointState& point, const Assessment& found,
                               double confidence) {
  constexpr double kLeastInReach = 1e-290;
  const InnerSamples& samples = point.own<InnerSamples>();
  if (point.rates && !samples.is_within_a_step() && samples.runs() >= stop.min_words) {
    const std::vector<WidthTarget> targets = width_targets(stop, confidence);
    for (const auto& [reason, measure, width] : targets) {
      const Estimate rate = (*point.rates)[measure];
      if (rate.low > 0 && rate.high - rate.low <= width * rate.value) return reason;
    }
    if (found.wer.high == 0) return StopReason::no_errors_possible;
    const bool waits_in_vain = targets.size() == 1 && stop.bit_errors && found.has_only_limit_on_ber;
    if (found.wer.high < kLeastInReach || (waits_in_vain && found.wer.high < 2 * found.wer.low))
      return StopReason::out_of_reach;
  }
  if (stop.max_words && samples.runs() >= *stop.max_words) return StopReason::max_words;
  return stop.max_seconds && point.seconds >= *stop.max_seconds ? StopReason::max_seconds : StopReason::unfinished;
}

// Fills in the point's rates, and the reason that the curve's stop rule gives.
Assessment review_inner_samples(const Curve& curve, const InnerLink& link, double confidence, PointState& point) {
  InnerSamples& samples = point.own<InnerSamples>();
  const bool has_ber = why_two_stages_lack(kBitErrors, curve).empty();
  Assessment found =
      assess(link, samples, has_ber ? chances_a_word(kBitErrors, curve.codec.code->shape()) : 0, confidence);
  if (samples.runs() > 0) point.rates = Rates{.wer = found.wer, .ber = found.ber};
  samples.widest.clear();
  if (point.rates && found.wer.high > std::max(2 * found.wer.low, kLeastRate)) {
    const Band& band = link.bands()[std::ranges::max_element(found.blame) - found.blame.begin()];
    samples.widest = fmt::format("{}{} hit{} on the inner code", band.first,
                                 band.end > band.first + 1 ? fmt::format(" to {}", band.end - 1) : "",
                                 band.end == 2 && band.first == 1 ? "" : "s");
  }
  point.stop_reason = reason_to_end_point(curve.stop, point, found, confidence);
  return found;
}

void review_sampled_points(const Curve& curve, double confidence, std::vector<PointState>& points) {
  for (size_t point = 0; point < points.size(); ++point) {
    points[point].stop_reason = StopReason::unfinished;
    if (points[point].own<InnerSamples>().runs() > 0)
      review_inner_samples(curve, InnerLink(curve, point), confidence, points[point]);
  }
}

// One point at a time, in steps.
class TwoStageRounds : public Rounds {
 public:
  explicit TwoStageRounds(const Workshop& workshop) : Rounds(workshop) {
    for (size_t curve = 0; curve < plan_.curves.size(); ++curve) {
      if (plan_.curves[curve].method != Method::two_stage) continue;
      review_sampled_points(plan_.curves[curve], plan_.confidence, state_[curve]);
      for (const size_t point : until_.emplace(curve, plan_.curves[curve]).first->second.order())
        waiting_.emplace_back(curve, point);
    }
    open_next_point();
  }

  bool finished() const override { return waiting_.empty(); }
  std::pair<size_t, size_t> current_point() const override { return waiting_.front(); }

  void advance() override {
    const double start = now();
    const Curve& curve = plan_.curves[waiting_.front().first];
    PointState& point = state_[waiting_.front().first][waiting_.front().second];
    InnerSamples& samples = point.own<InnerSamples>();
    if (!samples.is_within_a_step())
      plan_step(*link_, assessment_, curve.stop.max_words.value_or(UINT64_MAX) - samples.runs(), samples);
    const double seconds_allowed = curve.stop.max_seconds.value_or(INFINITY) - point.seconds;
    run_round(seconds_allowed, point);
    point.seconds += now() - start;
    if (samples.is_within_a_step() && point.seconds < curve.stop.max_seconds.value_or(INFINITY)) return;
    const double before_review = now();
    assessment_ = review_inner_samples(curve, *link_, plan_.confidence, point);
    point.seconds += now() - before_review;
    if (point.is_finished()) open_next_point();
  }

 private:
  void run_round(double seconds_allowed, PointState& point) {
    const auto [curve, index] = waiting_.front();
    InnerSamples& samples = point.own<InnerSamples>();
    const double task_seconds = workers_.task_seconds();
    const uint64_t grain = kLanes * std::max<uint64_t>(1, static_cast<uint64_t>(task_seconds / batch_seconds_));
    const auto most_tasks = static_cast<size_t>(workers_.threads * kRoundSeconds / task_seconds);
    std::deque<Point> sources;
    std::vector<Task> tasks;
    for (const auto& [stratum, sample] : samples.strata) {
      const uint64_t end = sample.stream_position + sample.goal - sample.runs;
      if (sample.stream_position < end) sources.push_back(link_->point_within(stratum));
      for (uint64_t first = sample.stream_position; first < end && tasks.size() < most_tasks; first += grain) {
        tasks.push_back({&plan_.curves[curve], &sources.back(), curve, index, first, std::min(first + grain, end),
                         StreamId{stratum}, seconds_allowed});
      }
    }
    workers_.run(tasks);

    double seconds = 0;
    double batches = 0;
    for (const Task& task : tasks) {
      seconds += task.seconds;
      batches += task.batches();
      InnerSample& sample = samples.strata.at(task.stream[0]);
      if (task.cut_short || task.first != sample.stream_position) continue;
      note_trials(task, {.word_errors = {.sum = sample.harms.size()}}, point.witness);
      for (const auto& [layout, harm, count] : unpack<HarmFinding>(task.findings))
        sample.harms[{layout, harm}] += count;
      sample.runs += task.end - task.first;
      sample.stream_position = task.end;
    }
    batch_seconds_ = seconds / batches;
  }

  void open_next_point() {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const auto [curve, index] = waiting_.front();
      PointState& point = state_[curve][index];
      if (!point.is_finished() && until_.at(curve).skips(index)) point.stop_reason = StopReason::skipped;
      if (!point.is_finished()) {
        assessment_ = review_inner_samples(plan_.curves[curve], link_.emplace(plan_.curves[curve], index),
                                           plan_.confidence, point);
        batch_seconds_ = INFINITY;
      }
      if (!point.is_finished()) return;
      if (point.rates) until_.at(curve).note(index, point.rates->wer);
    }
  }

  std::map<size_t, UntilWer> until_;               // by curve
  std::deque<std::pair<size_t, size_t>> waiting_;  // curves and points
  std::optional<InnerLink> link_;                  // of the first, as is the assessment
  Assessment assessment_;
  double batch_seconds_ = INFINITY;
};

class TwoStageEstimator : public Estimator {
 public:
  std::string obstacle(const Curve& curve) const override { return obstacle_to_two_stages(curve); }

  std::unique_ptr<Rounds> rounds(const Workshop& workshop) const override {
    return std::make_unique<TwoStageRounds>(workshop);
  }

  Sources sources(const Curve& curve, size_t point) const override {
    return [link = std::make_shared<InnerLink>(curve, point)](const StreamId& stream) {
      return link->point_within(stream[0]);
    };
  }

  void run(Task& task, uint64_t seed) const override {
    std::vector<HarmFinding> findings;
    for (const auto& [harm, count] : run_inner_words(task, seed)) findings.push_back({harm.first, harm.second, count});
    task.findings = pack(findings);
  }

  std::pair<bool, uint64_t> testify(const Curve& curve, size_t point, const Witness& witness,
                                    uint64_t seed) const override {
    const InnerLink link(curve, point);
    if (witness.stream[0] >= link.bands().size()) return {!witness.has_errors, 0};
    Point source = link.point_within(witness.stream[0]);
    source.shard = {};
    Task task{&curve, &source, 0, point, witness.first, witness.end};
    const bool has_errors = !run_inner_words(task, seed).empty();
    return {has_errors, has_errors ? task.digests.errors : task.digests.received};
  }

  uint64_t decoded_trials(const PointState& point) const override { return point.own<InnerSamples>().runs(); }

  void add_part(const PointState& part, uint64_t stride, PointState& sum) const override {
    for (const auto& [stratum, sample] : part.own<InnerSamples>().strata) {
      if (sample.runs == 0) continue;
      InnerSample& all = sum.own<InnerSamples>().strata[stratum];
      all.goal = all.runs += sample.runs;
      all.stream_position = std::max(all.stream_position, beyond_shard(sample.stream_position, stride));
      for (const auto& [harm, count] : sample.harms) all.harms[harm] += count;
    }
  }

  void review(const Curve& curve, double confidence, std::vector<PointState>& points) const override {
    review_sampled_points(curve, confidence, points);
  }

  void write(const Curve& curve, const CurveTheory&, const std::vector<PointState>& points, double confidence,
             Group& group, Group& state) const override {
    for (const Measure rate : {kWordErrors, kBitErrors}) {
      if (const std::string why = why_two_stages_lack(rate, curve); !why.empty()) {
        group.attributes.push_back({"absent", fmt::format("{}: {}\n", kMeasures[rate].rate, why)});
        continue;
      }
      std::vector<Estimate> estimates(points.size());
      std::ranges::transform(points, estimates.begin(),
                             [&](const PointState& point) { return point.rates.value_or(Rates{})[rate]; });
      add_estimates(kMeasures[rate].rate, fmt::format("{}: from the inner code's errors", kMeasures[rate].meaning),
                    estimates, confidence, group);
    }
    mark_unreliable_estimates(group);
    add(group, "decodes", "runs of inner words that were decoded", points,
        [&](const PointState& point) { return decoded_trials(point); });
    add(group, "widest_stratum", "what keeps the interval wide, if it is", points,
        [](const PointState& point) { return point.own<InnerSamples>().widest; });
    add_inner_samples(points, state);
  }

  void read(const Curve& curve, const Group& group, size_t row, bool has_old_streams,
            PointState& point) const override {
    point.own<InnerSamples>() = read_inner_samples(InnerLink(curve, row), group, row);
    for (auto& [stratum, sample] : point.own<InnerSamples>().strata) {
      if (has_old_streams) sample.stream_position = 0;
    }
  }
};

}  // namespace

const Estimator& two_stage_estimator() {
  static const TwoStageEstimator estimator;
  return estimator;
}

}  // namespace fecsim
