#include "sim/engine/memory.hpp"
#include "sim/engine/cgroup.hpp"
#include "sim/engine/estimator.hpp"

#include <sys/resource.h>

#include <fstream>

namespace fecsim {
namespace {

// Needs below this are met by any machine that can start the program.
constexpr size_t kTrifle = 16'000'000;
constexpr size_t kGigabyte = 1'000'000'000;

// The least of what the kernel calls available, a container's limit and the process's own.
size_t free_bytes() {
  size_t least = SIZE_MAX;
  std::ifstream info("/proc/meminfo");
  for (std::string word; info >> word;) {
    if (size_t kibibytes = 0; word == "MemAvailable:" && info >> kibibytes) least = 1024 * kibibytes;
  }
  least = std::min(least, cgroup_bytes().value_or(SIZE_MAX));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) least = std::min<size_t>(least, limit.rlim_cur);
  return least;
}

}  // namespace

size_t bytes_a_thread(const Curve& curve) { return estimator_of(curve).bytes_a_thread(curve); }

std::string memory_text(size_t bytes) {
  if (bytes >= kGigabyte) return fmt::format("{:.1f} GB", static_cast<double>(bytes) / kGigabyte);
  return fmt::format("{} MB", (bytes + 999'999) / 1'000'000);
}

void require_memory(const std::string& owner, size_t bytes_a_thread, int threads) {
  if (bytes_a_thread < kTrifle) return;
  const size_t free = free_bytes();
  const size_t fitting = free / bytes_a_thread;
  if (fitting >= static_cast<size_t>(threads)) return;
  refuse(
      "{} needs about {} of memory for each of {} thread{}, and {} is free; {}", owner, memory_text(bytes_a_thread),
      threads, threads == 1 ? "" : "s", memory_text(free),
      fitting > 0 ? fmt::format("use --threads {}", fitting) : "use a shorter code, a smaller depth or hard decisions");
}

std::vector<std::string> require_memory(const Plan& plan, int threads) {
  const Curve& curve = *std::ranges::max_element(plan.curves, {}, bytes_a_thread);
  const size_t bytes = bytes_a_thread(curve);
  require_memory(fmt::format(R"("{}")", curve.label), bytes, threads);
  if (bytes < kGigabyte) return {};
  return {fmt::format("{}: this takes about {} of memory for each thread", curve.label, memory_text(bytes))};
}

}  // namespace fecsim
