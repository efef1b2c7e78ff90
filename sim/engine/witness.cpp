#include "sim/engine/witness.hpp"

#include "codes/core/stop.hpp"
#include "sim/engine/estimator.hpp"

namespace fecsim {
namespace {

// A batch in which about half the words fail is the likeliest to show a change.
double worth_as_witness(const PointState& point) {
  const auto errors = static_cast<double>(point.tally.word_errors.sum);
  const double share = std::min(1.0, errors / static_cast<double>(std::max<uint64_t>(1, point.tally.trials)));
  return (point.witness.has_errors ? 1 : 0) + share * (1 - share);
}

}  // namespace

void note_trials(const Task& task, const Tally& before, Witness& witness) {
  const Shard& shard = task.source->shard;
  const bool has_errors = task.tally.word_errors.sum > 0;
  const auto end_within = [&](uint64_t batch) { return shard.trial(std::min(task.end, (batch + 1) * kLanes) - 1) + 1; };

  if (has_errors && !witness.has_errors) {
    // Trials with no error add nothing to a digest.
    const uint64_t batch = task.digests.batch;
    const uint64_t first = std::max(batch * kLanes, before.word_errors.sum == 0 ? 0 : task.first);
    witness = {shard.trial(first), end_within(batch), true, task.digests.errors, task.stream};
  } else if (witness.end == 0 && task.first == 0) {
    witness = {shard.trial(0), end_within(0), false, task.digests.received, task.stream};
  } else if (task.first % kLanes != 0 && shard.trial(task.first) == witness.end && task.stream == witness.stream) {
    const uint64_t batch = task.first / kLanes;
    witness.end = end_within(batch);
    witness.digest += !witness.has_errors           ? task.digests.received
                      : task.digests.batch == batch ? task.digests.errors
                                                    : 0;
  }
}

Repeat replay_witnesses(const Curve& curve, const std::vector<PointState>& points, uint64_t seed) {
  constexpr double kQuickSeconds = 0.25;
  constexpr int kRepeats = 3;
  Positions order = complement({}, points.size());
  std::erase_if(order, [&](size_t point) { return points[point].witness.end == 0; });
  std::ranges::stable_sort(order, std::greater<>(), [&](size_t point) { return worth_as_witness(points[point]); });

  const TimeLimit interruptible(INFINITY);
  const double start = now();
  for (const size_t point : order) {
    const Witness& witness = points[point].witness;
    const auto said = estimator_of(curve).testify(curve, point, witness, seed);
    if (said != std::pair(witness.has_errors, witness.digest)) {
      for (int i = 0; i < kRepeats; ++i) {
        if (estimator_of(curve).testify(curve, point, witness, seed) != said) return Repeat::unrepeatable;
      }
      return Repeat::different;
    }
    if (now() - start > kQuickSeconds) break;
  }
  return Repeat::same;
}

}  // namespace fecsim
