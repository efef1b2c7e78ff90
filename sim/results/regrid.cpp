#include "sim/results/regrid.hpp"

#include <map>
#include <set>

#include "sim/experiment/nested_channel.hpp"
#include "sim/results/resume.hpp"

namespace fecsim {
namespace {

using experiment::ChannelTree;
using text::Json;

// Whether two channels agree in all that both record, but for their axis. What follows from the axis is not recorded
// where that has several values.
bool is_same_channel(const std::string& one, const std::string& other, const std::string& x_name) {
  const text::ReadingQuota quota;
  std::array jsons{text::parse_json(one), text::parse_json(other)};
  for (Json& json : jsons) {
    Json* axis = json.as<Json::Object>() != nullptr ? ChannelTree::find(json, x_name) : nullptr;
    if (axis == nullptr) return false;
    *axis = {};
  }
  return std::ranges::all_of(*jsons[0].as<Json::Object>(), [&](const text::Member& member) {
    const Json* twin = jsons[1].find(member.key);
    return twin == nullptr || to_text(*twin) == to_text(member.value);
  });
}

// In the direction of the plan's own.
Json grid_json(const Curve& curve, std::set<double> values) {
  for (const Point& point : curve.points) values.insert(point.x);
  Json::List list;
  for (const double x : values) list.push_back({Json::Number{fmt::to_string(x)}});
  if (curve.points.front().x > curve.points.back().x) std::ranges::reverse(list);
  return {std::move(list)};
}

}  // namespace

std::optional<std::string> experiment_with_points_of(const Group& results, const Plan& plan) {
  const std::set<uint64_t> planned = identities_of(plan);
  std::map<std::string, const Curve*> channels;
  for (const Curve& curve : plan.curves) channels.try_emplace(curve.channel_json, &curve);

  std::map<size_t, std::pair<const Curve*, std::set<double>>> by_entry;
  for (const Group& stored : curves_of(results)) {
    const std::vector<double> dropped = points_missing_from(planned, stored);
    if (dropped.empty()) continue;
    const auto same = std::ranges::find_if(channels, [&](const auto& channel) {
      const Curve& curve = *channel.second;
      return curve.channel_type == stored.text("channel_type") && curve.x_name == stored.text("x_name") &&
             is_same_channel(channel.first, stored.text("channel"), curve.x_name);
    });
    if (same == channels.end()) continue;
    auto& [curve, values] = by_entry[same->second->channel_entry];
    curve = same->second;
    values.insert(dropped.begin(), dropped.end());
  }
  if (by_entry.empty()) return std::nullopt;

  const text::ReadingQuota quota;
  Json root = text::parse_json(plan.json);
  for (const auto& [entry, kept] : by_entry) {
    const auto& [curve, values] = kept;
    Json& channel = root.find("channels")->as<Json::List>()->at(entry);
    if (Json* axis = ChannelTree::find(channel, curve->x_name)) *axis = grid_json(*curve, values);
  }
  return to_text(root);
}

}  // namespace fecsim
