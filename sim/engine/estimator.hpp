// What the engine and the results file ask of a method. Each has a folder in sim/methods, and a line in its registry.
#pragma once

#include "sim/engine/workers.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

class FailureKeeper;
struct Group;

// All that the rounds of a run work on.
struct Workshop {
  const Plan& plan;
  RunState& state;
  const Workers& workers;
  FailureKeeper& failures;
};

// What a method does for a run. It serves every curve that names it.
class Rounds {
 public:
  explicit Rounds(const Workshop& workshop)
      : plan_(workshop.plan), state_(workshop.state), workers_(workshop.workers), failures_(workshop.failures) {}
  virtual ~Rounds() = default;

  virtual bool finished() const = 0;
  // Works for one round. Only while unfinished, as is `current_point`.
  virtual void advance() = 0;
  // The curve and number of the first unfinished point.
  virtual std::pair<size_t, size_t> current_point() const = 0;

 protected:
  const Plan& plan_;
  RunState& state_;
  const Workers& workers_;
  FailureKeeper& failures_;
};

// Trials `first` to `end` - 1 of one stream, which hold so many word errors.
struct ErringTrials {
  StreamId stream;
  uint64_t first;
  uint64_t end;
  uint64_t word_errors;
};

// It has no state: that is in the points.
class Estimator {
 public:
  virtual ~Estimator() = default;

  // Why it cannot serve the curve, or nothing.
  virtual std::string obstacle(const Curve&) const { return ""; }
  virtual size_t bytes_a_thread(const Curve& curve) const;
  // They serve every curve that names the method. Null if it simulates nothing.
  virtual std::unique_ptr<Rounds> rounds(const Workshop& workshop) const = 0;

  // What each stream of a point draws from. A result lasts as long as the function.
  using Sources = std::function<Point(const StreamId&)>;
  virtual Sources sources(const Curve& curve, size_t point) const;
  // On any thread or rank.
  virtual void run(Task& task, uint64_t seed) const;
  // Whether those trials now have errors, and their digest.
  virtual std::pair<bool, uint64_t> testify(const Curve& curve, size_t point, const Witness& witness,
                                            uint64_t seed) const;
  // Where to look for the failures that the point does not yet keep, the most telling first. It may drop those it does.
  virtual std::vector<ErringTrials> unkept_failures(const Point&, PointState&) const { return {}; }
  virtual uint64_t decoded_trials(const PointState& point) const { return point.tally.trials; }
  // Why the method has raised a point's rate above what its own sampling gave, or nothing.
  virtual std::string caution(const PointState&, double /*confidence*/) const { return ""; }

  // Adds its own state from a shard, which took every `stride`-th batch; and then works out rates and stop reasons.
  virtual void add_part(const PointState& /*part*/, uint64_t /*stride*/, PointState& /*sum*/) const {}
  virtual void review(const Curve&, double /*confidence*/, std::vector<PointState>&) const {}

  // Its datasets: those of the curve, and those in its group "state".
  virtual void write(const Curve& curve, const CurveTheory& theory, const std::vector<PointState>& points,
                     double confidence, Group& group, Group& state) const = 0;
  // Refuses a damaged file. With `has_old_streams`, the places in them are void.
  virtual void read(const Curve& curve, const Group& group, size_t row, bool has_old_streams,
                    PointState& point) const = 0;
};

const Estimator& estimator_of(Method method);
inline const Estimator& estimator_of(const Curve& curve) { return estimator_of(curve.method); }

// The first place in the whole stream beyond all that a shard has drawn.
inline uint64_t beyond_shard(uint64_t position, uint64_t stride) {
  return stride == 1 ? position : (position + kLanes - 1) / kLanes * kLanes * stride;
}

}  // namespace fecsim
