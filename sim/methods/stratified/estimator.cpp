// The method "stratified": samples with so many hits each, weighed by their exact probabilities.
#include "sim/engine/estimator.hpp"
#include "sim/methods/stored_rates.hpp"
#include "sim/methods/stratified/rounds.hpp"
#include "sim/methods/stratified/stored_strata.hpp"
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

class StratifiedEstimator : public Estimator {
 public:
  std::string obstacle(const Curve& curve) const override { return obstacle_to_strata(curve); }

  std::unique_ptr<Rounds> rounds(const Workshop& workshop) const override {
    return std::make_unique<StratifiedRounds>(workshop.plan, workshop.state, workshop.workers);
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
      if (std::ranges::any_of(set, [](const PointState& point) { return !point.own<Strata>().all.empty(); }))
        const Allocation reviewed(curve, first, set, confidence);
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
