// Splitting an experiment among runs that never meet, and adding up what they found.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// Leaves the plan with that shard's batches and its share of each stop rule.
void take_shard(const Shard& shard, Plan& plan);

// Adds up the states of different shards of `plan`, which is the whole experiment.
class ShardSum {
 public:
  explicit ShardSum(const Plan& plan);

  // Each of the part's batches stands for `stride` of the whole stream: the number of shards, or 1 for a sum.
  void add(const RunState& part, uint64_t stride);
  // A run can carry on from this, with batches that no shard has drawn. Unless every shard was added, a point is
  // finished only if it meets its stop rule.
  RunState total(bool has_every_shard) const;

 private:
  const Plan& plan_;
  RunState sum_;
  bool is_empty_ = true;
};

}  // namespace fecsim
