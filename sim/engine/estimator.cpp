#include "sim/engine/estimator.hpp"

#include "sim/link/trials.hpp"

namespace fecsim {

size_t Estimator::bytes_a_thread(const Curve& curve) const {
  size_t most = 0;
  for (const Point& point : curve.points) most = std::max(most, Chain::bytes(curve.codec, point));
  return most;
}

Estimator::Sources Estimator::sources(const Curve& curve, size_t point) const {
  return [&curve, point](const StreamId&) { return curve.points.at(point); };
}

void Estimator::run(Task& task, uint64_t seed) const {
  task.tally = run_trials(task.of->codec, *task.source, seed, task.first, task.end, &task.counters, &task.digests);
}

std::pair<bool, uint64_t> Estimator::testify(const Curve& curve, size_t point, const Witness& witness,
                                             uint64_t seed) const {
  const Sources all = sources(curve, point);
  Point source = all(witness.stream);
  source.shard = {};
  Digests digests{.wants_received = !witness.has_errors};
  const bool has_errors =
      run_trials(curve.codec, source, seed, witness.first, witness.end, nullptr, &digests).word_errors.sum > 0;
  return {has_errors, has_errors ? digests.errors : digests.received};
}

}  // namespace fecsim
