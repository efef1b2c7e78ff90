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

// Work that has no rival, but a clock to beat.
struct PaceCase {
  std::string name;
  Work work;
  double real_time;  // words a second
  double goal;       // times that
};

std::vector<std::pair<std::string, Work>> headline_work();
// `aff3ct` is the path of that program, or empty.
std::vector<Race> races(const std::string& aff3ct);
std::vector<Race> soft_races(const Peers& peers);
std::vector<Race> cliffs();
std::vector<PaceCase> pace_cases();
std::vector<MemoryCase> memory_cases();

}  // namespace fecsim::bench
