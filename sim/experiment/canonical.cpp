#include "sim/experiment/canonical.hpp"

#include <boost/algorithm/string/replace.hpp>
#include "sim/experiment/nested_channel.hpp"
#include "sim/experiment/nested_code.hpp"
#include "sim/experiment/value.hpp"

namespace fecsim::experiment {
namespace {

// SplitMix64's step: a bijection in which every bit of the input reaches every bit of the output.
uint64_t mix(uint64_t bits) {
  bits += 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

// A nested code or channel stands for its own key, which leaves out any decoder.
std::string key_text(const Parameter& parameter, const Value& value) {
  std::string text;
  if (const auto* stages = std::get_if<Stages>(&value)) {
    for (const Stage& stage : *stages) text += fmt::format("({})", NestedChannel::of(stage).key());
    return text;
  }
  // The 0o before an octal number only settles a doubt.
  if (!parameter.is_nested()) return boost::replace_all_copy(to_text(to_json(parameter, value)), "\"0o", "\"");
  for (const Part& part : parts_in(value)) text += fmt::format("({})", NestedCode::of(part).made().key);
  return text;
}

}  // namespace

Json canonical_json(const Description& description, const Arguments& arguments) {
  Json::Object members{{"type", {description.name}}};
  for (const Parameter& parameter : description.parameters) {
    if (!arguments.has(parameter.name)) continue;
    members.push_back({parameter.name, to_json(parameter, arguments.value(parameter.name))});
  }
  return {std::move(members)};
}

uint64_t key_of(const Description& description, const Arguments& arguments) {
  std::map<std::string_view, const Parameter*> by_name;
  for (const Parameter& parameter : description.parameters) {
    const std::optional<Value>& usual = parameter.unkeyed_value ? parameter.unkeyed_value : parameter.fallback;
    if (parameter.is_keyed && arguments.has(parameter.name) && arguments.value(parameter.name) != usual) {
      by_name[parameter.name] = &parameter;
    }
  }
  std::string text = description.name;
  for (const auto& [name, parameter] : by_name) {
    text += fmt::format(",{}={}", name, key_text(*parameter, arguments.value(parameter->name)));
  }
  return hash_text(text);
}

uint64_t hash_text(std::string_view text) {
  uint64_t hash = mix(text.size());
  for (size_t start = 0; start < text.size(); start += 8) {
    uint64_t block = 0;
    for (const char byte : text.substr(start, 8)) block = block << 8 | static_cast<uint8_t>(byte);
    hash = mix(hash ^ block);
  }
  return hash;
}

uint64_t hash_pair(uint64_t first, uint64_t second) { return mix(mix(first) ^ second); }

}  // namespace fecsim::experiment
