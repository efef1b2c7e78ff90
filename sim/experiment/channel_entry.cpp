#include "sim/experiment/channel_entry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/replace.hpp>

#include "channels/registry.hpp"
#include "channels/units.hpp"
#include "sim/experiment/canonical.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/open_range.hpp"

namespace fecsim::experiment {
namespace {

using Parameters = std::vector<const Parameter*>;

Names names_of(const Parameters& parameters) {
  Names names;
  for (const Parameter* parameter : parameters) names.push_back(parameter->name);
  return names;
}

const Parameter* find_axis(const Grid& grid, const Json* x) {
  Parameters numeric, swept, listed, given, defaulted;
  for (const Parameter& parameter : grid.description->parameters) {
    if (sweeping_of(parameter) != Sweeping::ranges) continue;
    numeric.push_back(&parameter);
    if (parameter.fallback) defaulted.push_back(&parameter);
    const auto setting = std::ranges::find(grid.settings, &parameter, &Setting::parameter);
    if (setting == grid.settings.end()) continue;
    given.push_back(&parameter);
    if (!setting->sweep.is_bare) listed.push_back(&parameter);
    if (setting->sweep.open && !x) return &parameter;
    if (setting->sweep.size > 1) swept.push_back(&parameter);
  }
  if (x) return numeric[read_choice(*x, place_of(grid.place, "x"), names_of(numeric), "numeric parameter")];
  if (swept.size() > 1) {
    throw InputError(grid.place, fmt::format(R"("{}" are swept; name the axis, as in "x": "{}")",
                                             fmt::join(names_of(swept), R"(" and ")"), swept[0]->name));
  }
  for (const Parameters* candidates : {&swept, &listed, &given, &defaulted}) {
    if (!candidates->empty()) return candidates->front();
  }
  return nullptr;
}

// A value derived from the axis changes along the curve, and has no place in the curve's JSON.
void drop_changed(Json& json, const Description& description, const Arguments& first, const Arguments& now) {
  for (const Parameter& parameter : description.parameters) {
    const std::string& name = parameter.name;
    if (!first.has(name) || (now.has(name) && now.value(name) == first.value(name))) continue;
    if (Json* value = json.find(lower_case(name))) *value = {};
  }
}

// It names the unit of the channel, or of the stage, that the axis belongs to.
std::string axis_label(const ChannelEntry& entry, size_t curve) {
  const std::string& name = entry.axis->name;
  const std::string unit = name.substr(0, name.rfind('.') + 1) + "unit";
  std::string help = entry.axis->help;
  for (const Parameter& parameter : entry.grid.description->parameters) {
    if (parameter.name == unit && is_unit(parameter))
      boost::replace_all(help, "unit", name_of_unit(entry.grid.arguments(curve * entry.points_per_curve).text(unit)));
  }
  return fmt::format("{} ({})", help, name);
}

std::shared_ptr<const Axis> make_axis(const ChannelEntry& entry, size_t curve, const Link& link) {
  if (!entry.axis || entry.axis->kind != Parameter::Kind::real) return nullptr;
  const auto channel_at = [make = entry.family->make, tree = entry.tree, name = entry.axis->name, link,
                           given = entry.grid.arguments(curve * entry.points_per_curve)](double x) {
    Arguments arguments = given;
    arguments.set(name, x);
    if (tree) arguments = tree->assemble(arguments);
    try {
      return make(link, arguments);
    } catch (const std::exception&) {
      // A user's own channel may throw anything at a value that the user never gave.
      return std::unique_ptr<Channel>();
    }
  };
  return std::make_shared<Axis>(Axis{entry.axis->least, entry.axis->most, channel_at});
}

Curve curve_as_listed(const ChannelEntry& entry, size_t curve, const Link& link, uint64_t code_key) {
  const Description& description = entry.family->description;
  Curve made;
  made.code_key = code_key;
  made.channel_type = description.name;
  made.x_name = entry.axis ? entry.axis->name : "x";
  made.x_label = entry.axis ? axis_label(entry, curve) : made.x_name;
  made.axis = make_axis(entry, curve, link);

  Arguments first;
  Json json;
  Json::List axis_values;
  for (size_t i = 0; i < entry.points_per_curve; ++i) {
    Arguments arguments = entry.grid.arguments(curve * entry.points_per_curve + i);
    Arguments assembled = entry.tree ? entry.tree->assemble(arguments) : Arguments();
    Arguments& own = entry.tree ? assembled : arguments;
    Point& point = made.points.emplace_back();
    point.channel = at_place(entry.grid.place, [&] { return entry.family->make(link, own); });
    point.stream_key = hash_pair(code_key, key_of(description, own));
    if (entry.axis) {
      if (!arguments.has(made.x_name))
        arguments.refuse("x", R"("{}" has no value; give it one, or name another axis)", made.x_name);
      point.x = as_double(arguments.value(made.x_name));
      axis_values.push_back(to_json(*entry.axis, arguments.value(made.x_name)));
    }
    if (i == 0) {
      json = canonical_json(description, own);
      first = std::move(arguments);
    } else {
      drop_changed(json, description, first, arguments);
    }
  }
  if (entry.axis) *ChannelTree::find(json, made.x_name) = {std::move(axis_values)};
  std::erase_if(*json.as<Json::Object>(), [](const Member& member) { return member.value.as<std::monostate>(); });
  made.channel_json = to_text(json);
  return made;
}

// The channel's other parameters may rule out the usual value, so it tries ever further from that.
Curve curve_standing_in(const OpenRange& range) {
  const int64_t usual = range.usual_index();
  for (int64_t steps = 0; std::abs(steps) <= range.most_index - range.least_index;
       steps = steps > 0 ? -steps : std::max<int64_t>(1, -2 * steps)) {
    try {
      return range.channel_curve({range.value_at(std::clamp(usual + steps, range.least_index, range.most_index))});
    } catch (const InputError&) {
      continue;
    }
  }
  return range.channel_curve({range.value_at(usual)});
}

}  // namespace

ChannelEntry read_channel_entry(Json& json, const std::string& place, const std::filesystem::path& folder) {
  const ChannelFamily& family = family_of(channel_families(), json, place, "channel");
  ChannelEntry entry{&family,
                     read_grid(family.description, json, place, {"type", "label", "x"}, folder, {.is_channel = true})};
  entry.tree = ChannelTree::read(family, entry.grid, json, folder);
  if (const Json* label = json.find("label")) entry.label = read_label(*label, place_of(place, "label"));
  return entry;
}

void choose_axis(ChannelEntry& entry, const Json& json) {
  entry.axis = find_axis(entry.grid, json.find("x"));
  std::vector<Setting>& settings = entry.grid.settings;
  for (const Setting& setting : settings) {
    if (!setting.sweep.open || setting.parameter == entry.axis) continue;
    throw InputError(
        place_of(entry.grid.place, setting.parameter->name),
        fmt::format(R"(only the range of the axis, "{}", can be found; give "from" and "to")", entry.axis->name));
  }
  const auto axis = std::ranges::find(settings, entry.axis, &Setting::parameter);
  if (axis == settings.end()) return;
  entry.points_per_curve = axis->sweep.size;
  std::rotate(axis, axis + 1, settings.end());
}

LabelDraft draft_channel_label(const ChannelEntry& entry, size_t curve) {
  LabelDraft draft{entry.label.value_or(entry.family->description.name)};
  draft.add_details(*entry.grid.description, entry.grid.arguments(curve * entry.points_per_curve));
  if (entry.points_per_curve > 1 || entry.open_range()) {
    std::erase_if(draft.details, [&](const auto& detail) { return detail.first == entry.axis->name; });
  }
  return draft;
}

Curve make_channel_curve(const ChannelEntry& entry, size_t curve, const Link& link, uint64_t code_key) {
  if (!entry.open_range()) return curve_as_listed(entry, curve, link, code_key);
  OpenRange range = *entry.open_range();
  if (range.is_of_bits && !link.shape.counts_bits())
    throw InputError(place_of(entry.grid.place, entry.axis->name),
                     R"(this code has no bit counts for "ber"; give "wer")");
  range.channel_curve = [entry, curve, link, code_key](const std::vector<double>& values) {
    ChannelEntry listed = entry;
    listed.grid.settings.back().sweep = sweep_of(*entry.axis, values);
    listed.points_per_curve = values.size();
    return curve_as_listed(listed, curve, link, code_key);
  };
  Curve made = curve_standing_in(range);
  made.range = std::make_shared<const OpenRange>(std::move(range));
  made.awaits_range = true;
  return made;
}

void connect_points(Curve& curve) {
  const uint64_t counting = hash_pair(curve.decoder_key, hash_text(name_of(curve.method)));
  for (Point& point : curve.points) {
    connect(curve.codec, point);
    point.identity = hash_pair(point.stream_key, counting);
    if (curve.codec.delivers_estimates()) point.identity = identity_with_estimates(point.identity);
  }
}

}  // namespace fecsim::experiment
