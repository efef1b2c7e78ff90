#include "sim/engine/shards.hpp"

#include <cmath>
#include <set>
#include <tuple>

#include "sim/engine/estimator.hpp"
#include "sim/engine/run.hpp"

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
  for (std::optional<double>* width : {&rule.relative_width, &rule.throughput_width}) {
    if (*width) *width = std::min(**width * std::sqrt(static_cast<double>(shard.count)), std::max(**width, 1.0));
  }
  return rule;
}

// Shards that enumerate the same patterns all keep the same failures.
void tidy_failures(PointState& point) {
  std::set<KeptFailure> met;
  std::erase_if(point.kept, [&](const KeptFailure& failure) { return !met.insert(failure).second; });
}

// Any part's witness serves the sum. This choice does not depend on the order of the files.
auto rank_of(const Witness& witness) {
  return std::tuple(witness.end == 0, !witness.has_errors, witness.first, witness.stream);
}

// A point is finished where every part has finished it, and "skipped" only where every part has skipped it.
StopReason common_reason(StopReason a, StopReason b) {
  if (a == StopReason::unfinished || b == StopReason::unfinished) return StopReason::unfinished;
  const bool ends_short =
      b == StopReason::max_seconds || (b == StopReason::below_range && a != StopReason::max_seconds);
  return a == StopReason::skipped || ends_short ? b : a;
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
      sum.stream_position = std::max(sum.stream_position, beyond_shard(point.stream_position, shared ? stride : 1));
      sum.seconds += point.seconds;
      sum.stop_reason = is_empty_ ? point.stop_reason : common_reason(sum.stop_reason, point.stop_reason);
      estimator_of(plan_.curves[i]).add_part(point, stride, sum);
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
    estimator_of(plan_.curves[i]).review(plan_.curves[i], plan_.confidence, state[i]);
    for (size_t j = 0; j < state[i].size(); ++j) {
      // A target or cap counts only if the sum meets it. The shards' times add up to more than one run is allowed,
      // which says nothing about why they ended.
      StopReason& reason = state[i][j].stop_reason;
      const StopReason of_shards = sum_[i][j].stop_reason;
      const bool carries_over = of_shards == StopReason::max_seconds || of_shards == StopReason::skipped ||
                                of_shards == StopReason::below_range;
      if (reason == StopReason::unfinished || reason == StopReason::max_seconds)
        reason = has_every_shard && carries_over ? of_shards : StopReason::unfinished;
    }
  }
  return state;
}

}  // namespace fecsim
