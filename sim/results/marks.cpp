#include "sim/results/marks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "sim/results/format.hpp"

namespace fecsim {
namespace {

constexpr std::array<std::string_view, 5> kDistanceLimits{"gilbert", "hamming", "plotkin", "elias", "lp"};
constexpr std::array<std::string_view, 16> kChannelsOfVersion1{
    "bsc", "bec", "gilbert_elliott", "burst",        "markov", "trace",     "z", "dmc", "cascade", "awgn",
    "qsc", "qec", "error_erasure",   "fixed_weight", "typing", "arithmetic"};

bool ends_within_a_symbol(const Group& curve) {
  const auto* bits = curve.attribute<double>("bits_per_symbol");
  const auto* q = curve.attribute<uint64_t>("q");
  const auto* n = curve.attribute<uint64_t>("n");
  const auto* words = curve.attribute<uint64_t>("words_per_trial");
  return bits != nullptr && q != nullptr && n != nullptr && words != nullptr &&
         std::fmod(static_cast<double>(*n * *words) * std::log2(*q), *bits) != 0;
}

// Version 1 took a code on a channel of bits for a binary one, and any channel of a user's for a hard one. Version 2
// approximated the soft converse and rcu, found thresholds from degrees alone, and took every QAM symbol to be full.
std::vector<std::string> stale_limits(const Group& curve, uint64_t version) {
  const auto* q = curve.attribute<uint64_t>("q");
  const auto* rate = curve.attribute<double>("rate");
  const auto* rate_per_use = curve.attribute<double>("rate_per_use");
  const bool over_bits =
      q != nullptr && rate != nullptr && rate_per_use != nullptr && *q > 2 && std::abs(*rate_per_use - *rate) < 1e-9;
  const bool is_soft = find_named(curve.attributes, "soft") != nullptr;
  const auto is_stale = [&](const std::string& limit) {
    return (version < 2 && (has_own_channel(curve) || (over_bits && std::ranges::count(kDistanceLimits, limit) > 0))) ||
           (is_soft && (limit == "converse" || limit == "rcu")) ||
           (limit == "shannon_ber" && ends_within_a_symbol(curve));
  };

  std::vector<std::string> names;
  if (const Group* limits = curve.group("limits")) {
    for (const Dataset& limit : limits->datasets) {
      if (is_stale(limit.name)) names.push_back("limits/" + limit.name);
    }
  }
  if (find_named(curve.attributes, "threshold") != nullptr) names.emplace_back("threshold");
  return names;
}

}  // namespace

void mark_unreliable_estimates(Group& curve) {
  const Positions rows = complement({}, axis_of(curve).size());
  for (const Measure measure : kRates) {
    const std::string name = kMeasures[measure].rate;
    if (curve.column<double>(name) == nullptr || curve.column<uint64_t>(name + kUnreliable) != nullptr) continue;
    add(curve, name + kUnreliable,
        fmt::format("1 where {0} may be far too low, so that only {0}_hi can be quoted", name), rows, [&](size_t row) {
          const Estimate rate = stored_rate(curve, name, row);
          return uint64_t{rate.high > 10 * rate.value};
        });
  }
}

bool has_own_channel(const Group& curve) {
  return std::ranges::count(kChannelsOfVersion1, curve.text("channel_type")) == 0;
}

void mark_older_file(Group& results) {
  Group* curves = results.group("curves");
  const auto* stated = results.attribute<uint64_t>("limits_version");
  const uint64_t version = stated != nullptr ? *stated : 1;
  if (curves == nullptr || version >= kLimitsVersion) return;
  for (Group& curve : curves->groups) {
    if (version < 2 && curve.text("method") == "stratified") mark_unreliable_estimates(curve);
    const std::vector<std::string> stale = stale_limits(curve, version);
    if (!stale.empty()) curve.attributes.push_back({"stale", fmt::to_string(fmt::join(stale, ", "))});
  }
}

}  // namespace fecsim
