// Keeping the first failed trials of each point. Workers only count; a task that had errors is run again to see them.
#pragma once

#include <deque>

#include "sim/engine/estimator.hpp"
#include "sim/engine/state.hpp"
#include "sim/engine/workers.hpp"
#include "sim/link/chain.hpp"

namespace fecsim {

uint64_t errors_among(const std::vector<KeptFailure>& kept);

// Adds the failed trials among `lanes` of a batch, until `wanted` are kept. `send` fills a chain with it, alike each
// time.
void keep_failures_of(const Codec& codec, const std::function<const Chain&()>& send, const Row& lanes,
                      uint64_t first_trial, size_t wanted, std::vector<KeptFailure>& kept);

class FailureKeeper {
 public:
  // `wanted` is for each point.
  FailureKeeper(const Plan& plan, RunState& state, const Workers& workers, size_t wanted)
      : plan_(plan), state_(state), workers_(workers), wanted_(wanted) {}

  size_t wanted() const { return wanted_; }

  // Sees a task of a plain sample just before its tally is added.
  void note(const Task& task);

  // Other failures, and those that an earlier run let go, are searched for once all counting is over.
  void start_search();
  bool finished() const { return searches_.empty(); }
  void advance();
  std::pair<size_t, size_t> current_point() const { return {searches_.front().curve, searches_.front().point}; }

 private:
  struct Search : ErringTrials {
    size_t curve;
    size_t point;
  };

  void keep_from(const Task& task);

  const Plan& plan_;
  RunState& state_;
  const Workers& workers_;
  size_t wanted_;
  std::deque<Search> searches_;
  Estimator::Sources sources_;  // of the first search, as is `source_`
  std::optional<Point> source_;
  size_t task_batches_ = 1;
};

}  // namespace fecsim
