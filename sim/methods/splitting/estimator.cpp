// The method "splitting": independent descents through ever lower noise, with trials that keep failing.
#include "sim/engine/estimator.hpp"
#include "sim/engine/bytes.hpp"
#include "sim/engine/failures.hpp"
#include "sim/methods/splitting/descent.hpp"
#include "sim/methods/splitting/rounds.hpp"
#include "sim/methods/splitting/stored_replicates.hpp"
#include "sim/methods/stored_rates.hpp"
#include "sim/results/format.hpp"

namespace fecsim {
namespace {

class SplittingEstimator : public Estimator {
 public:
  std::string obstacle(const Curve& curve) const override { return obstacle_to_splitting(curve); }

  size_t bytes_a_thread(const Curve& curve) const override {
    return Estimator::bytes_a_thread(curve) + 3 * bytes_of_values(curve.codec.code->shape(), true);
  }

  std::unique_ptr<Rounds> rounds(const Workshop& workshop) const override {
    return std::make_unique<SplittingRounds>(workshop.plan, workshop.state, workshop.workers,
                                             workshop.failures.wanted());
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
    add_replicates(points, group, state);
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
