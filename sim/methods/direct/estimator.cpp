// The method "direct": a plain sample of the channel.
#include "sim/engine/estimator.hpp"
#include "sim/methods/direct/rounds.hpp"
#include "sim/methods/stored_rates.hpp"
#include "sim/results/counters.hpp"
#include "sim/results/format.hpp"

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

class DirectEstimator : public Estimator {
 public:
  std::unique_ptr<Rounds> rounds(const Workshop& workshop) const override {
    return std::make_unique<DirectRounds>(workshop.plan, workshop.state, workshop.workers, workshop.failures);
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
