// From the results files of shards, or of several seeds, to their sum.
#pragma once

#include <filesystem>
#include <span>

#include "sim/results/tree.hpp"

namespace fecsim {

struct Merged {
  Group results;
  std::vector<std::string> warnings;
};

// Each file is a run, a shard, or what an earlier merge gave. Throws InputError for trials that are there twice, and
// for a file of another experiment.
Merged merge_results(std::span<const std::string> files);

}  // namespace fecsim
