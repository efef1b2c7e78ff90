#include "tests/bench/tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/bench/cases.hpp"
#include "tests/bench/program.hpp"
#include "tests/bench/stages.hpp"

namespace fecsim::bench {
namespace {

constexpr const char* kGolay = R"({"type": "golay", "extended": true})";

const char* verdict(bool met) { return met ? "met" : "MISSED"; }

std::string sweep(const char* code, double from, double to, int points, const std::string& stop) {
  return Work{code, fmt::format(R"({{"type": "bsc", "p": {{"from": {}, "to": {}, "count": {}, "scale": "log"}}}})",
                                from, to, points)}
      .experiment(stop);
}

struct Speedup {
  double one;
  double two;
  double ratio;
};

// The runs alternate, since a shared machine's speed drifts. The pair of median ratio is given.
Speedup speedup_of(const std::string& experiment, int threads, int ranks) {
  std::array<Speedup, 3> pairs{};
  for (Speedup& pair : pairs) {
    pair.one = footprint_of(experiment, 1).seconds;
    pair.two = footprint_of(experiment, threads, 1, ranks).seconds;
    pair.ratio = pair.one / pair.two;
  }
  std::ranges::sort(pairs, {}, &Speedup::ratio);
  return pairs[1];
}

}  // namespace

bool report_stages() {
  fmt::print("\n| ns a word | {} |\n| --- | ---: | ---: | ---: | ---: | ---: |\n", fmt::join(kStages, " | "));
  for (const auto& [name, work] : headline_work())
    fmt::print("| {} | {:.3g} |\n", name, fmt::join(time_by_stage(work), " | "));
  return true;
}

// The channel makes 0.6 t errors a word, so every locator has its full degree. The first length past a byte sets the
// scale.
bool report_lengths() {
  fmt::print("\n| BCH length | t | ns a word | ps for each of n t | goal |\n| ---: | ---: | ---: | ---: | --- |\n");
  constexpr int kT = 18;
  bool passed = true;
  double scale = 0;
  for (const int n : {255, 511, 1023, 4095, 16383}) {
    const auto times = time_by_stage({fmt::format(R"({{"type": "bch", "n": {}, "t": {}}})", n, kT),
                                      fmt::format(R"({{"type": "bsc", "p": {}}})", 0.6 * kT / n)});
    const double time = std::accumulate(times.begin(), times.end(), 0.0);
    const double unit = 1000 * time / (n * kT);
    if (n == 511) scale = unit;
    fmt::print("| {} | {} | {:.0f} | {:.1f} | {} |\n", n, kT, time, unit,
               n > 511 ? fmt::format("{:.1f}: {}", scale, verdict(unit <= scale)) : "");
    passed &= n <= 511 || unit <= scale;
  }
  return passed;
}

bool report_durations() {
  fmt::print("\n| whole run | seconds | goal |\n| --- | ---: | --- |\n");
  bool passed = true;
  const auto row = [&](const char* name, const std::string& experiment, double goal) {
    const double seconds = footprint_of(experiment, 1, 3).seconds;
    fmt::print("| {} | {:.3f} | {} |\n", name, seconds,
               std::isinf(goal) ? "" : fmt::format("{:.3g}: {}", goal, verdict(seconds <= goal)));
    passed &= seconds <= goal;
    return seconds;
  };
  row("1000 words of Hamming [7,4]",
      Work{R"({"type": "hamming", "r": 3})", R"({"type": "bsc", "p": 0.05})"}.experiment(R"("max_words": 1000)"), 0.05);
  const std::string small = R"("max_words": 20000)";
  const double thousand = row("1,000 points of 20,000 Golay words", sweep(kGolay, 0.02, 0.1, 1000, small), INFINITY);
  row("10,000 such points", sweep(kGolay, 0.02, 0.1, 10000, small), 11 * thousand);
  const std::string narrow = R"("relative_width": 0.05)";
  row("stratified, BCH(255,131), 20 points to 1e-30 within 5%",
      sweep(R"({"type": "bch", "n": 255, "t": 18, "method": "stratified"})", 0.05, 8e-4, 20, narrow), 5);
  row("stratified, RM(2,5) with ml, the same",
      sweep(R"({"type": "reed_muller", "r": 2, "m": 5, "decoder": "ml", "method": "stratified"})", 0.05, 2e-9, 20,
            narrow),
      5);
  return passed;
}

// What 64 cores would give is Amdahl's law, not a measurement.
bool report_threads() {
  fmt::print("\n| whole run | one thread, s | two threads, s | ratio | goal | serial share | on 64 cores |\n");
  fmt::print("| --- | ---: | ---: | ---: | --- | ---: | ---: |\n");
  bool passed = true;
  const auto row = [&](const char* name, const std::string& experiment) {
    const auto [one, two, ratio] = speedup_of(experiment, 2, 1);
    const double serial = serial_share(experiment);
    fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} | 1.8: {} | {:.2f}% | {:.0f} times |\n", name, one, two, ratio,
               verdict(ratio >= 1.8), 100 * serial, 1 / (serial + (1 - serial) / 64));
    passed &= ratio >= 1.8;
  };
  row("one point of 1e9 Golay words", Work{kGolay, R"({"type": "bsc", "p": 0.05})"}.experiment(R"("max_words": 1e9)"));
  row("1,000 points of 1e6 words", sweep(kGolay, 0.02, 0.1, 1000, R"("max_words": 1e6)"));
  return passed;
}

// The time of the ranks includes starting them.
bool report_ranks() {
  if (std::string_view(FECSIM_MPIEXEC).empty()) {
    fmt::print("\nThis build has no MPI, so ranks are not measured.\n");
    return true;
  }
  // A container has no other user than root, and its cores may be threads of one.
  for (const char* name :
       {"OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "OMPI_MCA_hwloc_base_use_hwthreads_as_cpus"})
    setenv(name, "1", 0);
  const std::string experiment = Work{kGolay, R"({"type": "bsc", "p": 0.05})"}.experiment(R"("max_words": 2e9)");
  const auto [one, two, ratio] = speedup_of(experiment, 1, 2);
  fmt::print("\n| whole run | one process, s | two ranks, s | ratio | goal |\n| --- | ---: | ---: | ---: | --- |\n");
  fmt::print("| one point of 2e9 Golay words | {:.2f} | {:.2f} | {:.2f} | 1.8: {} |\n", one, two, ratio,
             verdict(ratio >= 1.8));
  return ratio >= 1.8;
}

}  // namespace fecsim::bench
