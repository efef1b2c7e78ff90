// The parts of the random streams from which a file's trials come.
#pragma once

#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// The trials of one shard under one seed. A run without shards is shard 0/1.
struct Share {
  uint64_t seed = 0;
  Shard shard = {};
};

// Refuses a file that holds no simulation.
std::vector<Share> shares_in(const Group& results);

// Whether `fecsim merge` wrote it, and no run has continued it.
bool is_sum(const Group& results);

}  // namespace fecsim
