#include "sim/engine/shards.hpp"

#include <cmath>
#include <set>
#include <tuple>

#include "sim/engine/run.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/methods/splitting/rounds.hpp"
#include "sim/methods/stratified/allocation.hpp"

namespace fecsim {
namespace {

StopRule share_of(StopRule rule, const Shard& shard) {
  const auto share = [&](uint64_t whole) { return whole / shard.count + (shard.index < whole % shard.count ? 1 : 0); };
  for (std::optional<uint64_t>* count :
       {&rule.word_errors, &rule.bit_errors, &rule.undetected_errors, &rule.max_words}) {
    if (*count) *count = std::max<uint64_t>(1, share(**count));
  }
  rule.min_words = share(rule.min_words);
  // An Nth of the errors gives an interval the root of N times as wide.
  if (rule.relative_width) {
    const double width = *rule.relative_width;
    rule.relative_width = std::min(width * std::sqrt(static_cast<double>(shard.count)), std::max(width, 1.0));
  }
  return rule;
}

// The first place in the whole stream beyond all that a part has drawn.
uint64_t beyond(uint64_t position, uint64_t stride) {
  return stride == 1 ? position : (position + kLanes - 1) / kLanes * kLanes * stride;
}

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
  sum.stream_position = std::max(sum.stream_position, beyond(part.stream_position, stride));
}

// Shards that enumerate a stratum all keep the same failures. Those of strata stay in their order, since each stratum
// numbers its own trials.
void tidy_failures(PointState& point) {
  const auto precedes = [](const KeptFailure* a, const KeptFailure* b) {
    const auto fields = [](const KeptFailure* one) {
      return std::tie(one->trial, one->word_errors, one->status, one->sent, one->received, one->decoded);
    };
    return fields(a) < fields(b);
  };
  std::set<const KeptFailure*, decltype(precedes)> met(precedes);
  std::vector<KeptFailure> distinct;
  for (const KeptFailure& failure : point.kept) {
    if (met.insert(&failure).second) distinct.push_back(failure);
  }
  if (point.strata.empty()) std::ranges::stable_sort(distinct, {}, &KeptFailure::trial);
  point.kept = std::move(distinct);
}

// Any part's witness serves the sum. This choice does not depend on the order of the files.
auto rank_of(const Witness& witness) {
  return std::tuple(witness.end == 0, !witness.has_errors, witness.first, witness.hits);
}

// A point is finished where every part has finished it, and "skipped" only where every part has skipped it.
StopReason common_reason(StopReason a, StopReason b) {
  if (a == StopReason::unfinished || b == StopReason::unfinished) return StopReason::unfinished;
  return a == StopReason::skipped || b == StopReason::max_seconds ? b : a;
}

// Fills in the rates, and the reasons that the plan's own stop rule gives.
void review(const Curve& curve, double confidence, std::vector<PointState>& points) {
  for (size_t i = 0; curve.method == Method::direct && i < points.size(); ++i) {
    PointState& point = points[i];
    if (point.stream_position > 0 && curve.points[i].channel->has_independent_trials())
      point.stream_position = next_look_after(point.stream_position - 1);
    point.stop_reason = Stopping(curve, curve.points[i], confidence).reason(point);
  }
  if (curve.method == Method::splitting) {
    for (PointState& point : points) point.stop_reason = StopReason::unfinished;
    review_replicates(curve, confidence, points);
  }
  const size_t count = shares_strata(curve) ? points.size() : 1;
  for (size_t first = 0; curve.method == Method::stratified && first < points.size(); first += count) {
    const std::span<PointState> set = std::span(points).subspan(first, count);
    if (std::ranges::any_of(set, [](const PointState& point) { return !point.strata.empty(); }))
      const Allocation reviewed(curve, first, set, confidence);
  }
}

}  // namespace

void take_shard(const Shard& shard, Plan& plan) {
  plan.shard = shard;
  for (Curve& curve : plan.curves) {
    // The trials of a recording are not independent, so intervals rest on their coming in order.
    if (!curve.points.front().channel->has_independent_trials()) {
      curve.left_to_first_shard = shard.index > 0;
      continue;
    }
    curve.stop = share_of(curve.stop, shard);
    for (Point& point : curve.points) point.shard = shard;
  }
}

ShardSum::ShardSum(const Plan& plan) : plan_(plan), sum_(fresh_state(plan)) {}

void ShardSum::add(const RunState& part, uint64_t stride) {
  for (size_t i = 0; i < sum_.size(); ++i) {
    const bool shared = plan_.curves[i].points.front().channel->has_independent_trials();
    for (size_t j = 0; j < sum_[i].size(); ++j) {
      PointState& sum = sum_[i][j];
      const PointState& point = part[i][j];
      sum.tally += point.tally;
      sum.counters += point.counters;
      sum.replicates.add(point.replicates);
      sum.stream_position = std::max(sum.stream_position, beyond(point.stream_position, shared ? stride : 1));
      sum.seconds += point.seconds;
      sum.stop_reason = is_empty_ ? point.stop_reason : common_reason(sum.stop_reason, point.stop_reason);
      for (const Stratum& stratum : point.strata) add_stratum(stratum, stride, sum.strata);
      if (rank_of(point.witness) < rank_of(sum.witness)) sum.witness = point.witness;
      sum.kept.insert(sum.kept.end(), point.kept.begin(), point.kept.end());
    }
  }
  is_empty_ = false;
}

RunState ShardSum::total(bool has_every_shard) const {
  RunState state = sum_;
  for (size_t i = 0; i < state.size(); ++i) {
    for (PointState& point : state[i]) tidy_failures(point);
    review(plan_.curves[i], plan_.confidence, state[i]);
    for (size_t j = 0; j < state[i].size(); ++j) {
      // A target or cap counts only if the sum meets it. The shards' times add up to more than one run is allowed,
      // which says nothing about why they ended.
      StopReason& reason = state[i][j].stop_reason;
      const StopReason of_shards = sum_[i][j].stop_reason;
      const bool carries_over = of_shards == StopReason::max_seconds || of_shards == StopReason::skipped;
      if (reason == StopReason::unfinished || reason == StopReason::max_seconds)
        reason = has_every_shard && carries_over ? of_shards : StopReason::unfinished;
    }
  }
  return state;
}

}  // namespace fecsim
