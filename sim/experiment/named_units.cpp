#include "sim/experiment/named_units.hpp"

#include <fmt/ranges.h>

#include "channels/registry.hpp"
#include "channels/units.hpp"
#include "sim/experiment/grid.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim {
namespace {

// Names by their bits.
void add_units(const text::Json& channel, const Shape& shape, std::map<size_t, std::string>& units) {
  const Description& family = experiment::family_of(channel_families(), channel, "", "channel").description;
  if (family.name == "bsc" || family.name == "bec") units.emplace(1, "bits");
  for (const Parameter& parameter : family.parameters) {
    const text::Json* value = channel.find(parameter.name);
    if (is_unit(parameter)) {
      const std::string unit = value->as<std::string>() ? *value->as<std::string>() : to_text(*value);
      units.emplace(bits_in_unit(unit, shape), name_of_unit(unit) + "s");
    } else if (parameter.kind == Parameter::Kind::channels) {
      for (const text::Json& stage : *value->as<text::Json::List>()) add_units(stage, shape, units);
    }
  }
}

}  // namespace

std::string named_units(const Curve& curve) {
  const Shape& shape = curve.codec.code->shape();
  const text::ReadingQuota quota;
  std::map<size_t, std::string> units;
  add_units(text::parse_json(curve.channel_json), shape, units);
  if (units.size() == units.count(shape.width())) return "";
  std::vector<std::string> names;
  names.reserve(units.size());
  for (const auto& [bits, name] : units) names.push_back(name);
  return fmt::to_string(fmt::join(names, " and "));
}

}  // namespace fecsim
