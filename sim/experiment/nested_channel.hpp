// Channels as parameters of other channels. The values of all stages are swept as if they were the outermost
// channel's own, under names such as "channels[0].p".
#pragma once

#include <mutex>

#include "channels/channel.hpp"
#include "sim/experiment/grid.hpp"

namespace fecsim::experiment {

// What stands behind a Stage: one channel, with one value for each parameter.
class NestedChannel : public Stage::Source {
 public:
  NestedChannel(const ChannelFamily& family, Arguments arguments);
  static const NestedChannel& of(const Stage& stage) { return dynamic_cast<const NestedChannel&>(stage.source()); }

  std::shared_ptr<const Channel> channel(const Link& link) const override;

  uint64_t key() const { return key_; }
  Json json() const;

 private:
  const ChannelFamily& family_;
  Arguments arguments_;
  uint64_t key_;
  mutable std::mutex making_;
  mutable Shape made_for_;
  mutable std::shared_ptr<const Channel> made_;
};

// A channel with stages, as it was written.
class ChannelTree {
 public:
  // `grid` is the channel's own, and becomes that of the whole tree, which it then refers to. File names in `json` are
  // replaced by what the files hold. Null, and no change, if the channel has no stages.
  static std::shared_ptr<const ChannelTree> read(const ChannelFamily& family, Grid& grid, Json& json,
                                                 const std::filesystem::path& folder);

  // The outermost channel's arguments, from a combination of the whole grid.
  Arguments assemble(const Arguments& all) const { return assemble(0, all); }
  // The value called `name` in the whole grid, within the outermost channel's canonical JSON.
  static Json* find(Json& json, std::string_view name);

  size_t table_entries() const { return table_entries_; }

 private:
  struct Node {
    const ChannelFamily* family;
    std::string prefix;  // of its names in the whole grid
    Arguments fixed;     // its first values, which those of the whole grid replace
    std::vector<size_t> stages = {};
    std::optional<Stage> constant = {};  // where none of them can change
  };

  size_t add(const ChannelFamily& family, const Grid& own, Json& json, const std::string& prefix,
             const std::filesystem::path& folder, std::vector<std::pair<std::string, Sweep>>& sweeps);
  Arguments assemble(size_t index, const Arguments& all) const;

  Description whole_;
  size_t table_entries_ = 0;
  std::vector<Node> nodes_;
};

}  // namespace fecsim::experiment
