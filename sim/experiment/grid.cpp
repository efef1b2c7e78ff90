#include "sim/experiment/grid.hpp"

#include "codes/families/alphabet.hpp"
#include "sim/experiment/nested_code.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/experiment/traces.hpp"
#include "sim/experiment/value.hpp"
#include "sim/text/algebra.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::experiment {
namespace {

// Binary unless the family has a field.
Field field_of(const Description& description, Json& json, const std::string& place) {
  Arguments arguments(place);
  arguments.set("q", int64_t{2});
  if (std::ranges::count(description.parameters, "field_poly", &Parameter::name) == 0) return Field::binary();
  for (const Parameter& parameter : description.parameters) {
    Json* given = parameter.name == "q" || parameter.name == "field_poly" ? json.find(parameter.name) : nullptr;
    if (given != nullptr)
      arguments.set(parameter.name, read_value(parameter, *given, place_of(place, parameter.name), {}));
  }
  return field_from(arguments);
}

}  // namespace

double Grid::size() const {
  double size = 1;
  for (const Setting& setting : settings) size *= static_cast<double>(setting.sweep.size);
  return size;
}

size_t Grid::table_entries() const {
  size_t entries = 0;
  for (const Setting& setting : settings) entries += setting.sweep.table_entries;
  return entries;
}

Arguments Grid::given(size_t index) const {
  Arguments arguments(place, channel);
  for (const Parameter& parameter : description->parameters) {
    if (parameter.fallback) arguments.set_default(parameter.name, *parameter.fallback);
  }
  for (auto setting = settings.rbegin(); setting != settings.rend(); ++setting) {
    arguments.set(setting->parameter->name, setting->sweep.at(index % setting->sweep.size));
    index /= setting->sweep.size;
  }
  return arguments;
}

Arguments Grid::arguments(size_t index) const {
  Arguments arguments = given(index);
  if (description->fill_in) description->fill_in(arguments);
  return arguments;
}

void Grid::require_single() const {
  for (const Setting& setting : settings) {
    if (setting.sweep.require_single) setting.sweep.require_single();
    if (setting.sweep.size == 1) continue;
    throw InputError(
        place_of(place, setting.parameter->name),
        fmt::format("this gives {} values; give one here, or sweep it in an experiment file", setting.sweep.size));
  }
}

Grid read_grid(const Description& description, Json& json, const std::string& place, const Names& other_keys,
               const std::filesystem::path& folder, const Nesting& nesting) {
  at_place(place, [] { ReadingQuota::spend(ReadingQuota::objects, 1); });
  Names keys;
  for (const Parameter& parameter : description.parameters) keys.push_back(parameter.name);
  keys.insert(keys.end(), other_keys.begin(), other_keys.end());
  check_keys(json, place, keys);
  spell_out_packets(description, json, place, folder);

  Grid grid{.description = &description, .place = place, .channel = nesting.channel};
  const FieldOfMatrices field([&] { return field_of(description, json, place); }, json.find("field_poly") != nullptr);
  for (Member& member : *json.as<Json::Object>()) {
    for (const Parameter& parameter : description.parameters) {
      if (lower_case(parameter.name) != lower_case(member.key)) continue;
      const std::string own_place = place_of(place, parameter.name);
      if (nesting.is_channel && is_open_range(parameter, member.value)) {
        grid.settings.push_back({&parameter, read_open_range(parameter, member.value, own_place)});
        continue;
      }
      grid.settings.push_back({&parameter, parameter.is_nested()
                                               ? read_nested(parameter, member.value, own_place, folder, nesting)
                                               : read_sweep(parameter, member.value, own_place, folder)});
    }
  }
  for (const Parameter& parameter : description.parameters) {
    if (json.find(lower_case(parameter.name))) continue;
    *nesting.follows_channel |= parameter.follows_channel;
    if (!parameter.required) continue;
    throw InputError(place, fmt::format("\"{}\" ({}) is missing; an example is {}", parameter.name, parameter.help,
                                        description.example));
  }
  return grid;
}

}  // namespace fecsim::experiment
