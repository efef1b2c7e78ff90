// Whole runs of the program: how long they take, what a second thread gives, and their memory.
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "sim/engine/run.hpp"
#include "tests/bench/program.hpp"
#include "tests/bench/sections.hpp"
#include "tests/bench/stages.hpp"

namespace fecsim::bench {
namespace {

constexpr double kTwoCoreGoal = 1.8;

std::string sweep(const char* code, double from, double to, int points, const std::string& stop) {
  return on_channel(code, "bsc",
                    fmt::format(R"({{"from": {}, "to": {}, "count": {}, "scale": "log"}})", from, to, points))
      .experiment(stop);
}

std::string words(double count) { return fmt::format(R"("max_words": {})", count); }

void add_durations(Table& table) {
  const auto add = [&](const std::string& name, const std::string& experiment, double most) {
    if (table.wants("Run: " + name))
      table.add({"Run: " + name, "seconds", "", footprint_of(experiment, 1, 3).seconds, {.most = most}});
  };
  add("1000 words of Hamming [7,4]", on_channel(kHamming, "bsc", 0.05).experiment(words(1000)), 0.05);
  const std::string narrow = R"("relative_width": 0.05)";
  add("stratified BCH(255,131), 20 points to 1e-30 within 5%",
      sweep(R"({"type": "bch", "n": 255, "t": 18, "method": "stratified"})", 0.05, 8e-4, 20, narrow), 5);
  add("stratified RM(2,5) with ml, the same",
      sweep(R"({"type": "reed_muller", "r": 2, "m": 5, "decoder": "ml", "method": "stratified"})", 0.05, 2e-9, 20,
            narrow),
      5);
  add("two_stage KP4 outside Chase (128,120) on PAM4, 1e-15 within a factor of two",
      R"({"method": "two_stage", "stop": {"relative_width": 0.5},
          "codes": [{"type": "concatenate", "outer": "reed_solomon:preset=kp4", "depth": 3,
                     "inner": {"type": "extend", "code": "hamming:r=7", "decoder": "chase"}}],
          "channels": [{"type": "awgn", "modulation": "pam4", "ebn0_db": 10.85}]})",
      60);

  const std::string name = "Run: 10,000 points of 20,000 Golay words";
  if (!table.wants(name)) return;
  const double few = footprint_of(sweep(kGolay, 0.02, 0.1, 1000, words(20000)), 1, 3).seconds;
  const double many = footprint_of(sweep(kGolay, 0.02, 0.1, 10000, words(20000)), 1, 3).seconds;
  table.add(
      {name, fmt::format("{:.2f} s", many), fmt::format("1,000 points: {:.2f} s", few), many / few, {.most = 11}});
}

// The thresholds of these codes take far longer than their trials.
void add_waiting(Table& table) {
  std::vector<std::string> codes;
  for (const int k : {200, 528, 1056, 2112, 4224}) {
    for (const int percent : {34, 40, 50, 60, 75, 88})
      codes.push_back(fmt::format(R"({{"type": "ldpc_5g", "k": {}, "n": {}}})", k, 100 * k / percent));
  }
  const TemporaryFolder folder;
  const auto seconds_of = [&](const char* command, const Work& work, const std::vector<std::string>& options = {}) {
    std::ofstream(folder / "run.json") << work.experiment(words(64));
    std::vector<std::string> line{FECSIM_PROGRAM, command, folder / "run.json"};
    line.insert(line.end(), options.begin(), options.end());
    return footprint_of_command(line).seconds;
  };
  if (const std::string name = "Run: thirty 5G curves, into their complete file"; table.wants(name)) {
    const Work work{fmt::to_string(fmt::join(codes, ", ")), R"({"type": "awgn", "ebn0_db": 4})"};
    const std::vector<std::string> options{"-o", folder / "run.h5", "--quiet"};
    const double first = seconds_of("run", work, options);
    table.add(
        {name, "seconds", fmt::format("first run: {:.2f} s", first), seconds_of("run", work, options), {.most = 1}});
  }
  if (const std::string name = "Run: preparing the longest (3,6) ldpc_random, n = 210,000"; table.wants(name))
    table.add(
        {name, "seconds", "", seconds_of("check", on_channel(R"("ldpc_random:n=210000")", "bsc", 0.01)), {.most = 30}});
}

// The runs alternate, since a shared machine's speed drifts. The pair of median ratio is given.
void add_speedup(Table& table, const std::string& name, const std::string& experiment, int threads = 2, int ranks = 1) {
  if (!table.wants(name)) return;
  std::array<std::pair<double, double>, 3> pairs{};
  for (auto& [one, two] : pairs) {
    one = footprint_of(experiment, 1).seconds;
    two = footprint_of(experiment, threads, 1, ranks).seconds;
  }
  std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.first / pair.second; });
  const auto [one, two] = pairs[1];
  table.add({name,
             fmt::format("{:.2f} s", two),
             fmt::format("one thread: {:.2f} s", one),
             one / two,
             {.least = kTwoCoreGoal}});
}

void add_threads(Table& table) {
  const auto add = [&](const std::string& name, const std::string& experiment) {
    add_speedup(table, "Two threads: " + name, experiment);
  };
  const std::string many_points = sweep(kGolay, 0.02, 0.1, 1000, words(5e5));
  add("Golay, one point", on_channel(kGolay, "bsc", 0.05).experiment(words(5e8)));
  add("Golay, 1,000 points", many_points);
  add("RS(255,223)", on_channel(kRs255, "bsc", "[0.004, 0.005, 0.006]").experiment(words(5e5)));
  add("LDPC (1008,504)", on_awgn(kRegular, kMinSum, "[1.5, 2, 2.5]").experiment(words(8e4)));
  add("DVB-S2 (16200,14400)", on_awgn(kShortDvb, kMinSum, "[3.8, 4, 4.2]").experiment(words(3072)));
  add("DVB-S2, ten times as many words", on_awgn(kShortDvb, kMinSum, "[3.8, 4, 4.2]").experiment(words(30720)));
  add("viterbi", on_awgn(kVoyager, R"("viterbi")", "[2, 3, 4]").experiment(words(6e4)));
  add("turbo", on_awgn(kLte, kTurbo, "[0.5, 0.75, 1]").experiment(words(2e4)));
  const std::string few_errors = R"("word_errors": 20)";
  add("scl 64, three points to 20 errors",
      on_awgn(kPolarCrc, R"({"type": "scl", "list": 64})", "[0.75, 1, 1.25]").experiment(few_errors));
  add("osd 4, three points to 20 errors", on_awgn(kBch128, kOsd, "[1, 1.5, 2]").experiment(few_errors));
  add("osd 5, one batch", on_awgn(kBch128, R"({"type": "osd", "order": 5})", 2).experiment(words(512)));
  if (const std::string name = "Serial share: Golay, 1,000 points"; table.wants(name))
    table.add({name, "percent of one thread's time", "", 100 * serial_share(many_points)});
}

// The time of the ranks includes starting them.
void add_ranks(Table& table) {
  if (std::string_view(FECSIM_MPIEXEC).empty()) return;
  // A container has no other user than root, and its cores may be threads of one.
  for (const char* name :
       {"OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "OMPI_MCA_hwloc_base_use_hwthreads_as_cpus"})
    setenv(name, "1", 0);
  add_speedup(table, "Two MPI ranks: Golay, one point", on_channel(kGolay, "bsc", 0.05).experiment(words(1.5e9)), 1, 2);
}

void add_memory(Table& table) {
  const auto add = [&](const char* code, const Work& work, double count, double most) {
    const std::string name = fmt::format("Memory: {}, {:.0e} words", code, count);
    if (table.wants(name))
      table.add({name,
                 "peak MB",
                 "",
                 footprint_of(work.experiment(words(count)), default_threads()).megabytes,
                 {.most = most}});
  };
  for (const double count : {5e7, 5e9}) add("Hamming [7,4]", on_channel(kHamming, "bsc", 0.05), count, 64);
  add("RS(544,514)", on_channel(kRs544, "bsc", 0.002), 5e5, 256);
  add("BCH(16383,14990)", on_channel(R"({"type": "bch", "n": 16383, "t": 100})", "bsc", 0.005), 5e3, 256);

  const Work staircase = on_channel(R"({"type": "staircase", "blocks": 40,
      "code": {"type": "shorten", "count": 4, "code": {"type": "extend", "code": "bch:n=1023,t=3"}}})",
                                    "bsc", 0.004);
  if (const std::string name = "Memory: staircase of 40 blocks of 510 x 510, one thread"; table.wants(name))
    table.add(
        {name, "peak MB", "", footprint_of(staircase.experiment(words(40 * kLanes)), 1).megabytes, {.most = 2000}});
}

}  // namespace

void add_whole_runs(Table& table) {
  add_durations(table);
  add_waiting(table);
  add_threads(table);
  add_ranks(table);
  add_memory(table);
}

}  // namespace fecsim::bench
