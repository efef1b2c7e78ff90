// From the results files of shards to that of the whole experiment.
#pragma once

#include <filesystem>
#include <span>

#include "sim/results/tree.hpp"

namespace fecsim {

struct Merged {
  Group results;
  std::vector<std::string> warnings;
};

// Each file is a shard, or what an earlier merge gave. Throws InputError for a shard that is there twice, and for a
// file of another experiment.
Merged merge_shards(std::span<const std::string> files);

}  // namespace fecsim
