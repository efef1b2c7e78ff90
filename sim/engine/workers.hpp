// Sharing a round's trials among threads.
#pragma once

#include <cmath>
#include <functional>

#include "codes/core/counters.hpp"
#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/link/digest.hpp"

namespace fecsim {

inline constexpr double kRoundSeconds = 0.05;

// Consecutive trials from one stream, or whatever else the curve's method counts its work in.
struct alignas(64) Task {
  const Curve* of = nullptr;
  const Point* source = nullptr;
  size_t curve = 0;
  size_t point = 0;
  uint64_t first = 0;
  uint64_t end = 0;
  StreamId stream = {};
  double seconds_allowed = INFINITY;

  std::string findings = {};  // any more that the method finds, as bytes that ranks can send
  Tally tally = {};
  Counters counters = {};
  Digests digests = {};
  double seconds = 0;
  bool cut_short = false;  // by its time or by a signal; it then has no counts

  double batches() const {
    const uint64_t count = (end - first + kLanes - 1) / kLanes;
    return static_cast<double>(count);
  }
};

// The threads of this process, or those of several.
struct Workers {
  int threads = 1;
  // Fills in the tallies and times. It starts no task once the round has taken twice as long as it should, and
  // removes those from the end of the list; at least one remains. An exception in any thread is thrown here.
  std::function<void(std::vector<Task>&)> run;

  // Short tasks end a round evenly. Many threads get longer ones, since one thread lists them all and adds them up.
  double task_seconds() const { return std::clamp(kRoundSeconds * threads / 4096, 2e-4, kRoundSeconds / 16); }
};

// Runs `work` once on each of so many threads. An exception in any is thrown here, when all have ended.
void on_threads(int threads, const std::function<void()>& work);

Workers own_threads(uint64_t seed, int threads);

// The cores that this process may use, or OMP_NUM_THREADS.
int default_threads();

// A steady clock, in seconds.
double now();

}  // namespace fecsim
