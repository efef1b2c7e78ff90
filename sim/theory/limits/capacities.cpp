#include "sim/theory/limits/capacities.hpp"

#include <algorithm>
#include <set>

namespace fecsim {
namespace {

constexpr double kEffortOfPlan = 4e8;
constexpr size_t kChannelsOfSearch = 20;  // typical of a search for the Shannon limit

// Every number of a Markov chain that flips bits. Empty for any other channel.
std::vector<double> chain_of(const Channel& channel) {
  const NoiseLaw law = channel.law();
  const auto* hits = std::get_if<MarkovHits>(&law);
  if (hits == nullptr || hits->erases) return {};
  std::vector<double> numbers = hits->transitions;
  numbers.insert(numbers.end(), hits->stationary.begin(), hits->stationary.end());
  numbers.insert(numbers.end(), hits->p_hit.begin(), hits->p_hit.end());
  return numbers;
}

}  // namespace

Capacities::Capacities(const Plan& plan) {
  std::set<std::string_view> channels;
  std::set<std::tuple<std::string_view, double, double>> searches;
  size_t points = 0;
  for (const Curve& curve : plan.curves) {
    if (chain_of(*curve.points.front().channel).empty()) continue;
    if (channels.insert(curve.channel_json).second) points += curve.points.size();
    const Shape& shape = curve.codec.code->shape();
    searches.emplace(curve.channel_json, shape.rate(), shape.q);
  }
  const size_t count = std::max<size_t>(1, points + kChannelsOfSearch * searches.size());
  effort_ = std::min(kCapacityEffort, kEffortOfPlan / static_cast<double>(count));
}

std::optional<Capacity> Capacities::of(const Channel& channel, size_t q) {
  std::vector<double> chain = chain_of(channel);
  if (chain.empty()) return channel.capacity(q, effort_);
  const auto [place, is_new] = by_chain_.try_emplace(std::move(chain));
  if (is_new) place->second = channel.capacity(q, effort_);
  return place->second;
}

}  // namespace fecsim
