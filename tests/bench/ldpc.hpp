// The benchmark's cases for LDPC codes.
#pragma once

#include <vector>

#include "tests/bench/race.hpp"

namespace fecsim::bench {

// Min-sum on the user's matrix, beside each peer that they name.
std::vector<Race> ldpc_races(const Peers& peers);

// Each prints a table, and says whether its goals are met.
bool report_ldpc();
bool report_noise();

}  // namespace fecsim::bench
