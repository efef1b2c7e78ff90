#include "sim/study/solve.hpp"

#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "codes/core/error.hpp"
#include "sim/study/search.hpp"

namespace fecsim {
namespace {

// The first refusal is often about the value, and hides the one that matters. So this gives one of each kind.
[[noreturn]] void refuse_every_value(const Question& question, const std::map<double, std::string>& refusals) {
  constexpr size_t kMostKinds = 3;
  std::set<std::string> kinds;
  std::vector<std::string> lines;
  for (const auto& [value, why] : refusals) {
    std::string kind = why.substr(0, why.find(';'));
    std::erase_if(kind, [](char letter) { return letter < 'A' || letter == 'e'; });  // what numbers are made of
    if (kinds.insert(kind).second && lines.size() < kMostKinds)
      lines.push_back(fmt::format("at {:.10g}: {}", value, why));
  }
  if (refusals.begin()->second == refusals.rbegin()->second && kinds.size() == 1)
    refuse("{}", refusals.begin()->second);
  refuse("each of the {} values of {} that were tried is refused\n  {}", refusals.size(), question.pair.name(),
         fmt::join(lines, "\n  "));
}

// With the time up before any crossing, the answer lies past the end at which the rate is nearest to the target. Where
// the ends tie, as at a rate of 1, it lies past the one toward which the search was going.
void bound_one_side(const Question& question, double unfinished, Solution& solution) {
  const auto distance = [&](const Probe& probe) { return distance_from(question.target, probe); };
  std::vector<Probe> decided = solution.probes;
  std::erase_if(decided,
                [&](const Probe& probe) { return !probe.meets(question.target) && !probe.misses(question.target); });
  if (decided.empty()) return;
  const Probe& first = decided.front();
  const Probe& last = decided.back();
  // An integer search starts from the least value.
  if (question.pair.parameter().kind == Parameter::Kind::integer) {
    solution.low = unfinished > last.value ? last.value + 1 : first.value;
    return;
  }
  const bool is_tie = distance(first) == distance(last);
  if (is_tie ? unfinished > last.value : distance(last) < distance(first)) solution.low = last.value;
  if (is_tie ? unfinished < first.value : distance(first) < distance(last)) solution.high = first.value;
}

}  // namespace

double distance_from(double target, const Probe& probe) {
  // A simulation with no errors has shown only its limit.
  const double rate = probe.rate.value > 0 ? probe.rate.value : probe.rate.high;
  return std::abs(std::log(rate / target));
}

void Search::approach(const std::function<bool()>& has_arrived) {
  constexpr int kMostExact = 40;
  constexpr int kMostSimulated = 10;
  const Probes::ByPlace& all = probes_.all();
  const auto distance = [&](const auto& entry) { return distance_from(target_, entry.second); };
  for (int tries = 0; all.size() > 1 && !has_arrived(); ++tries) {
    const auto nearest = std::ranges::min_element(all, {}, distance);
    if (tries >= (nearest->second.method == Method::exact ? kMostExact : kMostSimulated)) return;
    std::multimap<double, Place, std::greater<>> widest_first;
    for (auto left = all.begin(), right = std::next(left); right != all.end(); left = right++) {
      if (std::min(distance(*left), distance(*right)) == distance(*nearest))
        widest_first.emplace(right->first - left->first, left);
    }
    if (std::ranges::none_of(widest_first, [&](const auto& gap) { return split(gap.second, std::next(gap.second)); }))
      return;
  }
}

bool Search::is_far(const Probe& probe) const {
  constexpr double kNearRatio = 1.5;
  return probe.rate.value > kNearRatio * target_ || kNearRatio * probe.rate.value < target_;
}

Solution solve(const Question& question) {
  Probes probes(question);
  const bool is_whole = question.pair.parameter().kind == Parameter::Kind::integer;
  Solution solution = is_whole ? search_integers(question, probes) : search_reals(question, probes);
  solution.timed_out_at = probes.timed_out_at();
  for (const auto& [place, probe] : probes.all()) solution.probes.push_back(probe);
  if (solution.timed_out_at) {
    if (!solution.value) bound_one_side(question, *solution.timed_out_at, solution);
    return solution;
  }
  if (solution.probes.empty()) refuse_every_value(question, probes.refusals());
  if (const auto above = probes.refusals().upper_bound(solution.probes.back().value); above != probes.refusals().end())
    solution.refusal_above = above->second;
  return solution;
}

}  // namespace fecsim
