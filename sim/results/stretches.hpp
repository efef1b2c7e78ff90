// Which trials of the random streams a results file counted.
#pragma once

#include <map>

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

// The first so many trials of a share.
struct Stretch {
  Share share;
  uint64_t trials = 0;
};
using Stretches = std::vector<Stretch>;

uint64_t trials_in(const Stretches& stretches);

// For each point of a curve of the method "direct". Trials that the file does not place are left out.
std::vector<Stretches> counted_stretches(const Group& results, size_t curve);

// Parts may stop anywhere, by the clock for one, so a sum has to record how far each went.
class PartsRecord {
 public:
  // The files are of the experiment `plan`.
  void take_in(const Plan& plan, const Group& part);
  void write_into(Group& sum);

 private:
  struct Row {
    uint64_t point;
    uint64_t seed;
    uint64_t shard;
    uint64_t shard_count;
    uint64_t trials;
  };

  std::map<size_t, std::vector<Row>> rows_;  // by curve
};

}  // namespace fecsim
