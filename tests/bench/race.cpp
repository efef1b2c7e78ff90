#include "tests/bench/race.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace fecsim::bench {
namespace {

constexpr uint32_t kRounds = 5;
constexpr double kTurnSeconds = 0.25;

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

struct Record {
  const Contender& contender;
  Sample total = {};
  std::vector<double> speeds = {};

  double take_turn(uint32_t seed) {
    const auto start = Clock::now();
    const Sample sample = contender.chain(kTurnSeconds, seed);
    speeds.push_back(static_cast<double>(sample.words) / seconds_since(start));
    total.words += sample.words;
    total.errors += sample.errors;
    return speeds.back();
  }

  Showing showing() const {
    const auto words = static_cast<double>(total.words);
    const double rate = static_cast<double>(total.errors) / words;
    const double expected = contender.expected_rate;
    if (std::isnan(expected)) return {median(speeds), rate, NAN};
    const double allowed = std::clamp(rate, expected / contender.slack, expected * contender.slack);
    return {median(speeds), rate, (rate - allowed) / std::sqrt((allowed * (1 - allowed) + 1 / words) / words)};
  }
};

}  // namespace

// The turns alternate, so that a change in the machine's speed falls on both contenders.
Outcome run_race(const Race& race) {
  Record ours{race.ours};
  Record rival{race.rival};
  std::vector<double> ratios;
  for (uint32_t round = 1; round <= kRounds; ++round) {
    const double our_speed = ours.take_turn(round);
    if (race.rival.chain) ratios.push_back(our_speed / rival.take_turn(round));
  }
  if (ratios.empty()) return {ours.showing(), {}, 0};
  return {ours.showing(), rival.showing(), median(ratios)};
}

}  // namespace fecsim::bench
