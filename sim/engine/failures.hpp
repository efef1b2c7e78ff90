// Keeping the first failed trials of each point. Workers only count; a task that had errors is run again to see them.
#pragma once

#include <deque>

#include "sim/engine/state.hpp"
#include "sim/engine/workers.hpp"
#include "sim/link/chain.hpp"
#include "sim/methods/stratified/source.hpp"

namespace fecsim {

// Adds the failed trials among `lanes` of a batch, until `wanted` are kept. `send` fills a chain with it, alike each
// time.
void keep_failures_of(const Codec& codec, const std::function<const Chain&()>& send, const Row& lanes,
                      uint64_t first_trial, size_t wanted, std::vector<KeptFailure>& kept);

class FailureKeeper {
 public:
  // `wanted` is for each point.
  FailureKeeper(const Plan& plan, RunState& state, const Workers& workers, size_t wanted)
      : plan_(plan), state_(state), workers_(workers), wanted_(wanted) {}

  // Sees a task of the method "direct" just before its tally is added.
  void note(const Task& task);

  // The failures of strata, and those that an earlier run let go, are searched for once all counting is over.
  void start_search();
  bool finished() const { return searches_.empty(); }
  void advance();
  std::pair<size_t, size_t> current_point() const { return {searches_.front().curve, searches_.front().point}; }

 private:
  // A stretch of one stream that holds `word_errors` which are not yet kept.
  struct Search {
    size_t curve;
    size_t point;
    Stratum* stratum;
    uint64_t first;
    uint64_t end;
    uint64_t word_errors;
  };

  void plan_search(size_t curve, size_t point);
  Point source_of(const Search& search);
  void keep_from(const Task& task);

  const Plan& plan_;
  RunState& state_;
  const Workers& workers_;
  size_t wanted_;
  std::deque<Search> searches_;
  std::optional<StrataSource> strata_;  // of the first search, as is `source_`, which refers to it
  std::optional<Point> source_;
  size_t task_batches_ = 1;
};

}  // namespace fecsim
