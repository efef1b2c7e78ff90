#include "sim/engine/workers.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "sim/engine/run.hpp"

namespace fecsim {

int default_threads() { return omp_get_max_threads(); }

double now() { return omp_get_wtime(); }

size_t share_out(size_t tasks, int threads, double seconds, const std::function<void(size_t)>& work) {
  const double deadline = now() + seconds;
  std::atomic<size_t> next = 0;
  std::exception_ptr trouble;
#pragma omp parallel num_threads(threads) if (tasks > 1)
  try {
    for (size_t task = next++; task < tasks; task = next++) {
      work(task);
      if (now() > deadline) break;
    }
  } catch (...) {
#pragma omp critical
    trouble = std::current_exception();
  }
  if (trouble) std::rethrow_exception(trouble);
  return std::min<size_t>(next, tasks);
}

}  // namespace fecsim
