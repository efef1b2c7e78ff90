#include "sim/experiment/nested_channel.hpp"

#include "channels/registry.hpp"
#include "sim/experiment/canonical.hpp"
#include "sim/experiment/given_object.hpp"

namespace fecsim::experiment {
namespace {

constexpr size_t kMaxStages = 64;

const Parameter* stages_parameter(const Description& description) {
  const auto found = std::ranges::find(description.parameters, Parameter::Kind::channels, &Parameter::kind);
  return found == description.parameters.end() ? nullptr : &*found;
}

auto fields_of(const Shape& shape) {
  return std::tuple(shape.q, shape.n, shape.k, shape.message_q, shape.words_per_trial, shape.trial_length(),
                    shape.issued, shape.metric, shape.modulation);
}

}  // namespace

NestedChannel::NestedChannel(const ChannelFamily& family, Arguments arguments)
    : family_(family), arguments_(std::move(arguments)), key_(key_of(family.description, arguments_)) {}

std::shared_ptr<const Channel> NestedChannel::channel(const Link& link) const {
  const std::lock_guard lock(making_);
  if (!made_ || fields_of(made_for_) != fields_of(link.shape)) {
    Arguments arguments = arguments_;
    made_ = at_place(arguments.place(), [&] { return family_.make(link, arguments); });
  }
  made_for_ = link.shape;
  return made_;
}

Json NestedChannel::json() const {
  Arguments recorded = arguments_;
  if (made_for_.modulation && recorded.is_default("modulation")) recorded.erase("modulation");  // it is the code's
  return canonical_json(family_.description, recorded);
}

std::shared_ptr<const ChannelTree> ChannelTree::read(const ChannelFamily& family, Grid& grid, Json& json,
                                                     const std::filesystem::path& folder) {
  if (!stages_parameter(family.description)) return nullptr;
  const auto tree = std::make_shared<ChannelTree>();
  std::vector<std::pair<std::string, Sweep>> sweeps;
  tree->add(family, grid, json, "", folder, sweeps);
  grid = {&tree->whole_, grid.place};
  for (auto& [name, sweep] : sweeps) {
    grid.settings.push_back({&*std::ranges::find(tree->whole_.parameters, name, &Parameter::name), std::move(sweep)});
  }
  return tree;
}

size_t ChannelTree::add(const ChannelFamily& family, const Grid& own, Json& json, const std::string& prefix,
                        const std::filesystem::path& folder, std::vector<std::pair<std::string, Sweep>>& sweeps) {
  const size_t index = nodes_.size();
  if (index > kMaxStages) {
    throw InputError(own.place, fmt::format("one channel holds more than {} others; use fewer", kMaxStages));
  }
  nodes_.push_back({&family, prefix, own.given(0)});
  table_entries_ += own.table_entries();
  const size_t parameters_before = whole_.parameters.size();
  const size_t sweeps_before = sweeps.size();
  for (const Parameter& parameter : family.description.parameters) {
    if (sweeping_of(parameter) == Sweeping::never) continue;
    whole_.parameters.emplace_back(parameter).name = prefix + parameter.name;
  }
  for (const Setting& setting : own.settings) {
    if (sweeping_of(*setting.parameter) != Sweeping::never)
      sweeps.emplace_back(prefix + setting.parameter->name, setting.sweep);
  }

  if (const Parameter* parameter = stages_parameter(family.description)) {
    for (Json& item : *json.find(parameter->name)->as<Json::List>()) {
      const std::string name = place_of(parameter->name, nodes_[index].stages.size());
      const std::string place = place_of(own.place, name);
      const std::filesystem::path own_folder = spell_out(item, channel_families(), place, folder);
      const ChannelFamily& inner = family_of(channel_families(), item, place, "channel");
      const Grid grid = read_grid(inner.description, item, place, {"type"}, own_folder, {.is_channel = true});
      const size_t stage = add(inner, grid, item, prefix + name + ".", own_folder, sweeps);
      nodes_[index].stages.push_back(stage);
    }
  }
  const auto may_be_axis = [](const Parameter& parameter) { return sweeping_of(parameter) == Sweeping::ranges; };
  const auto is_swept = [](const auto& named) { return named.second.size > 1; };
  if (index > 0 && std::ranges::none_of(std::span(whole_.parameters).subspan(parameters_before), may_be_axis) &&
      std::ranges::none_of(std::span(sweeps).subspan(sweeps_before), is_swept)) {
    nodes_[index].constant = Stage(std::make_shared<NestedChannel>(family, assemble(index, Arguments())));
  }
  return index;
}

Arguments ChannelTree::assemble(size_t index, const Arguments& all) const {
  const Node& node = nodes_[index];
  Arguments arguments = node.fixed;
  for (const Parameter& parameter : node.family->description.parameters) {
    const std::string name = node.prefix + parameter.name;
    if (all.has(name) && !all.is_default(name)) arguments.set(parameter.name, all.value(name));
  }
  if (const Parameter* parameter = stages_parameter(node.family->description)) {
    Stages stages;
    for (const size_t stage : node.stages) {
      const Node& inner = nodes_[stage];
      stages.push_back(inner.constant ? *inner.constant
                                      : Stage(std::make_shared<NestedChannel>(*inner.family, assemble(stage, all))));
    }
    arguments.set(parameter->name, std::move(stages));
  }
  return arguments;
}

Json* ChannelTree::find(Json& json, std::string_view name) {
  const size_t open = name.find('[');
  if (open == std::string_view::npos) return json.find(lower_case(name));
  Json* list = json.find(name.substr(0, open));
  Json::List* stages = list != nullptr ? list->as<Json::List>() : nullptr;
  const size_t index = std::stoul(std::string(name.substr(open + 1)));
  if (stages == nullptr || index >= stages->size() || (*stages)[index].as<Json::Object>() == nullptr) return nullptr;
  return find((*stages)[index], name.substr(name.find('.') + 1));
}

}  // namespace fecsim::experiment
