// Runs the cases and prints Markdown tables. The exit status is 1 if a goal is missed or an error rate is wrong.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <map>

#include "codes/core/error.hpp"
#include "codes/core/kernels/targets.hpp"
#include "sim/engine/run.hpp"
#include "tests/bench/cases.hpp"
#include "tests/bench/ldpc.hpp"
#include "tests/bench/program.hpp"
#include "tests/bench/tables.hpp"

namespace fecsim::bench {
namespace {

constexpr const char* kUsage =
    "usage: fecsim_benchmark [--simd NAME] [--aff3ct PROGRAM] [--yardstick PROGRAM] [--alist FILE] [FILTER]; FILTER is "
    "part of a case's name";

struct Table {
  std::string name;
  bool (*report)();
};

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(": ") + 2);
  }
  return "unknown processor";
}

template <class Case>
std::vector<Case> matching(std::vector<Case> cases, const std::string& filter) {
  const auto same_letter = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  std::erase_if(cases, [&](const Case& one) {
    return std::search(one.name.begin(), one.name.end(), filter.begin(), filter.end(), same_letter) == one.name.end();
  });
  return cases;
}

// Where neither rate is known, the two are held near each other.
bool is_right(const Outcome& outcome) {
  const auto& [ours, rival, ratio] = outcome;
  if (std::isnan(ours.sigmas_off)) return std::abs(std::log(ours.error_rate / rival.error_rate)) < std::log(kSoftSlack);
  return std::abs(ours.sigmas_off) <= 5 && (std::isnan(rival.sigmas_off) || std::abs(rival.sigmas_off) <= 5);
}

std::string cells(const Contender& contender, const Showing& showing) {
  if (std::isnan(contender.expected_rate))
    return fmt::format("{} | {:.2e} | {:.3e} | |", contender.name, showing.words_per_second, showing.error_rate);
  return fmt::format("{} | {:.2e} | {:.3e} | {:.3e} | {:+.1f}", contender.name, showing.words_per_second,
                     showing.error_rate, contender.expected_rate, showing.sigmas_off);
}

bool report(const std::vector<Race>& cases) {
  if (cases.empty()) return true;
  fmt::print("\n| case | contender | words/s | error rate | expected | sigmas off | ratio | goal |\n");
  fmt::print("| --- | --- | ---: | ---: | ---: | ---: | ---: | --- |\n");
  bool passed = true;
  for (const Race& race : cases) {
    std::fflush(stdout);
    const Outcome outcome = run_race(race);
    const bool right = is_right(outcome);
    const bool met = outcome.ratio >= race.goal;
    const std::string goal = race.goal > 0 ? fmt::format("{:.3g}: {}", race.goal, met ? "met" : "MISSED") : "";
    fmt::print("| {} | {} | {} | {} |\n", race.name, cells(race.ours, outcome.ours),
               race.rival.chain ? fmt::format("{:.3g}", outcome.ratio) : "", right ? goal : "WRONG ERROR RATE");
    if (race.rival.chain) fmt::print("| | {} | | |\n", cells(race.rival, outcome.rival));
    passed &= right && met;
  }
  return passed;
}

bool report(const std::vector<PaceCase>& cases) {
  if (cases.empty()) return true;
  fmt::print("\n| case | words/s | times real time | goal |\n| --- | ---: | ---: | --- |\n");
  bool passed = true;
  for (const PaceCase& one : cases) {
    std::fflush(stdout);
    const auto start = Clock::now();
    const auto words = static_cast<double>(fecsim_chain(one.work, 1)(2, 1).words);
    const double speed = words / seconds_since(start);
    const bool met = speed >= one.goal * one.real_time;
    fmt::print("| {} | {:.2e} | {:.0f} | {}: {} |\n", one.name, speed, speed / one.real_time, one.goal,
               met ? "met" : "MISSED");
    passed &= met;
  }
  return passed;
}

bool report(const std::vector<MemoryCase>& cases) {
  if (cases.empty()) return true;
  fmt::print("\n| case | words | peak MB | goal |\n| --- | ---: | ---: | --- |\n");
  bool passed = true;
  for (const MemoryCase& one : cases) {
    std::fflush(stdout);
    const double peak =
        footprint_of(one.work.experiment(fmt::format(R"("max_words": {})", one.words)), default_threads()).megabytes;
    const bool met = peak < one.goal_megabytes;
    fmt::print("| {} | {:.0e} | {:.1f} | {}: {} |\n", one.name, static_cast<double>(one.words), peak,
               one.goal_megabytes, met ? "met" : "MISSED");
    passed &= met;
  }
  return passed;
}

bool run_benchmark(const std::vector<std::string>& arguments) {
  std::string filter;
  Peers peers;
  const std::map<std::string, std::string*> paths{
      {"--aff3ct", &peers.aff3ct}, {"--yardstick", &peers.yardstick}, {"--alist", &peers.alist}};
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i] == "--simd" && i + 1 < arguments.size()) {
      use_vector_target(arguments[++i]);
    } else if (const auto path = paths.find(arguments[i]); path != paths.end() && i + 1 < arguments.size()) {
      *path->second = arguments[++i];
    } else if (arguments[i].starts_with('-') || !filter.empty()) {
      refuse("{}", kUsage);
    } else {
      filter = arguments[i];
    }
  }
  if (!peers.yardstick.empty() && peers.alist.empty()) refuse("--yardstick needs the matrix to run; give --alist too");
  auto speed = matching(races(peers.aff3ct), filter);
  std::ranges::copy(matching(soft_races(peers), filter), std::back_inserter(speed));
  const auto beside = matching(cliffs(), filter);
  const auto tables = matching<Table>({{"LDPC", report_ldpc},
                                       {"Noise", report_noise},
                                       {"Stages", report_stages},
                                       {"Lengths", report_lengths},
                                       {"Durations", report_durations},
                                       {"Threads", report_threads},
                                       {"Ranks", report_ranks}},
                                      filter);
  const auto pace = matching(pace_cases(), filter);
  const auto memory = matching(memory_cases(), filter);
  if (speed.empty() && beside.empty() && tables.empty() && pace.empty() && memory.empty())
    refuse("no case has \"{}\" in its name; give no filter to run them all", filter);

  fmt::print("{}, {} cores, vector target {}\n", processor_name(), default_threads(), vector_target());
  bool passed = report(speed);
  passed &= report(beside);
  passed &= report(pace);
  for (const Table& table : tables) passed &= table.report();
  return report(memory) && passed;
}

}  // namespace
}  // namespace fecsim::bench

int main(int argc, char** argv) {
  try {
    return fecsim::bench::run_benchmark({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const fecsim::InputError& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
