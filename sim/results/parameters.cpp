#include "sim/results/parameters.hpp"

#include <cmath>

#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim {
namespace {

using text::Json;

// A longer text is a trace or a table, and no value to sort by.
constexpr size_t kLongestText = 200;

void add_values(const Json& json, const std::string& name, const Attribute& axis, std::vector<Attribute>& found) {
  if (name == axis.name) return found.push_back(axis);
  if (const auto* object = json.as<Json::Object>()) {
    for (const text::Member& member : *object) {
      const bool is_decoder = name == "code" && member.key == "decoder";
      add_values(member.value, is_decoder ? member.key : name + "." + member.key, axis, found);
    }
  } else if (const auto* list = json.as<Json::List>()) {
    for (size_t i = 0; i < list->size() && (*list)[i].as<Json::Object>() != nullptr; ++i)
      add_values((*list)[i], fmt::format("{}[{}]", name, i), axis, found);
  } else if (const auto* number = json.as<Json::Number>()) {
    const char* digits = number->text.c_str();
    const bool is_count = number->text.find_first_not_of("0123456789") == std::string::npos;
    found.push_back(
        {name, is_count ? Scalar(uint64_t{std::strtoull(digits, nullptr, 10)}) : std::strtod(digits, nullptr)});
  } else if (const auto* flag = json.as<bool>()) {
    found.push_back({name, std::string(*flag ? "true" : "false")});
  } else if (const auto* words = json.as<std::string>(); words != nullptr && words->size() <= kLongestText) {
    found.push_back({name, *words});
  }
}

}  // namespace

std::vector<Attribute> parameter_columns(const Group& curve) {
  std::vector<Attribute> found;
  for (const char* owner : {"code", "channel"}) {
    const text::ReadingQuota quota;
    try {
      add_values(text::parse_json(curve.text(owner)), owner, {"channel." + curve.text("x_name"), std::nan("")}, found);
    } catch (const InputError&) {
      continue;  // the other columns of an edited file can still be shown
    }
  }
  return found;
}

}  // namespace fecsim
