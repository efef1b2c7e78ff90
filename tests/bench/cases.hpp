// What is measured, and the goal of each measurement.
#pragma once

#include <vector>

#include "tests/bench/race.hpp"

namespace fecsim::bench {

struct MemoryCase {
  std::string name;
  Work work;
  uint64_t words;
  double goal_megabytes;
};

std::vector<Race> races();
std::vector<MemoryCase> memory_cases();

}  // namespace fecsim::bench
