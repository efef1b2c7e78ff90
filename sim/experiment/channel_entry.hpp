// One entry of "channels": an axis, and a curve for each combination of its other sweeps.
#pragma once

#include "sim/experiment/grid.hpp"
#include "sim/experiment/labels.hpp"
#include "sim/experiment/nested_channel.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim::experiment {

struct ChannelEntry {
  const ChannelFamily* family;
  Grid grid;                        // with the axis last, so that a curve is a run of combinations
  const Parameter* axis = nullptr;  // null if the channel has no number
  size_t points_per_curve = 1;
  std::optional<std::string> label = {};
  std::shared_ptr<const ChannelTree> tree = {};  // null unless it has stages, whose values are then in the grid

  // Of its axis, or null.
  std::shared_ptr<const OpenRange> open_range() const {
    return grid.settings.empty() ? nullptr : grid.settings.back().sweep.open;
  }
  double curves() const { return grid.size() / static_cast<double>(points_per_curve); }
};

// The axis is left to `choose_axis`.
ChannelEntry read_channel_entry(Json& json, const std::string& place, const std::filesystem::path& folder);
void choose_axis(ChannelEntry& entry, const Json& json);

LabelDraft draft_channel_label(const ChannelEntry& entry, size_t curve);

// Fills in the channel's part of a curve, all but the labels and the points' identities.
Curve make_channel_curve(const ChannelEntry& entry, size_t curve, const Link& link, uint64_t code_key);
// Readies the points of a curve for its codec, and gives them their identities.
void connect_points(Curve& curve);

}  // namespace fecsim::experiment
