// Sharing a round's trials among threads.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

inline constexpr double kRoundSeconds = 0.05;
inline constexpr double kTaskSeconds = 2e-4;

// Consecutive trials from one stream.
struct alignas(64) Task {
  const Codec* codec = nullptr;
  const Point* source = nullptr;
  size_t curve = 0;
  size_t point = 0;  // or stratum
  uint64_t first = 0;
  uint64_t end = 0;
  Tally tally = {};
  double seconds = 0;

  double batches() const {
    const uint64_t count = (end - first + kLanes - 1) / kLanes;
    return static_cast<double>(count);
  }
};

// Fills in the tallies and times. It starts no task once the round has taken twice as long as it should, and removes
// those from the end of the list; at least one remains. An exception in any thread is thrown here.
void run_tasks(std::vector<Task>& tasks, uint64_t seed, int threads);

// A steady clock, in seconds.
double now();

}  // namespace fecsim
