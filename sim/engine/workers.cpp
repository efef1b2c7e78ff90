#include "sim/engine/workers.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>

#include "codes/core/stop.hpp"
#include "sim/engine/cgroup.hpp"
#include "sim/engine/estimator.hpp"

namespace fecsim {
namespace {

// However low the cap, a batch has this long, so that a quick one always ends.
constexpr double kLeastSeconds = 0.5;

void run_task(Task& task, uint64_t seed) {
  try {
    const TimeLimit limit(std::max(task.seconds_allowed, kLeastSeconds));
    task.digests.wants_received = task.first < kLanes;
    estimator_of(*task.of).run(task, seed);
  } catch (const Stopped&) {
    task.cut_short = true;
  }
}

void run_tasks(std::vector<Task>& tasks, uint64_t seed, int threads) {
  const double deadline = now() + 2 * kRoundSeconds;
  std::atomic<size_t> next = 0;
  on_threads(tasks.size() > 1 ? threads : 1, [&] {
    for (size_t index = next++; index < tasks.size(); index = next++) {
      Task& task = tasks[index];
      const double start = now();
      run_task(task, seed);
      task.seconds = std::max(now() - start, 1e-9);
      if (start + task.seconds > deadline) break;
    }
  });
  tasks.resize(std::min<size_t>(next, tasks.size()));
}

}  // namespace

void on_threads(int threads, const std::function<void()>& work) {
  std::exception_ptr trouble;
#pragma omp parallel num_threads(threads)
  try {
    work();
  } catch (...) {
#pragma omp critical
    trouble = std::current_exception();
  }
  if (trouble) std::rethrow_exception(trouble);
}

Workers own_threads(uint64_t seed, int threads) {
  return {threads, [=](std::vector<Task>& tasks) { run_tasks(tasks, seed, threads); }};
}

int default_threads() {
  static const size_t quota = cgroup_cores().value_or(SIZE_MAX);
  const int threads = omp_get_max_threads();
  return std::getenv("OMP_NUM_THREADS") != nullptr ? threads : static_cast<int>(std::min<size_t>(threads, quota));
}

double now() { return omp_get_wtime(); }

}  // namespace fecsim
