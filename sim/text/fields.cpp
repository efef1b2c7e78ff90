#include "sim/text/fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sim/text/cells.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::text {
namespace {

Decimal read_decimal(const Json& json, const std::string& place, std::string_view expected) {
  const auto* number = json.as<Json::Number>();
  const std::string* text = number ? &number->text : json.as<std::string>();
  if (!text) refuse_kind(json, place, expected);
  // In quotes, "011" is more likely a row of digits.
  const bool is_row = !number && text->size() > 1 && (*text)[0] == '0' && is_digit((*text)[1]);
  if (const std::optional<Decimal> decimal = Decimal::parse(trimmed(*text)); decimal && !is_row) return *decimal;
  if (real_in(*text) && text->find(',') != std::string::npos)
    refuse_kind(json, place, fmt::format("{} with no decimal comma", expected));
  refuse_kind(json, place, expected);
}

size_t index_of(std::string_view given, const Names& names) {
  if (given.size() > kMaxLabelBytes) return names.size();
  return std::ranges::find(names, lower_case(given), lower_case) - names.begin();
}

}  // namespace

void refuse_kind(const Json& json, const std::string& place, std::string_view expected) {
  throw InputError(place, fmt::format("expected {}, but found {}", expected, shown(json)));
}

bool read_flag(const Json& json, const std::string& place) {
  if (!json.as<bool>()) refuse_kind(json, place, "true or false");
  return *json.as<bool>();
}

Wide read_integer(const Json& json, const std::string& place, Wide least, Wide most) {
  const Decimal decimal = read_decimal(json, place, "an integer");
  if (!decimal.is_whole()) refuse_kind(json, place, "an integer");
  const Wide value = decimal.in_units();
  if (value < least || value > most) {
    throw InputError(place, fmt::format("{} is out of range; give an integer from {} to {}", shown(json), least, most));
  }
  return value;
}

double read_real(const Json& json, const std::string& place) {
  const std::optional<double> value = read_decimal(json, place, "a number").to_double();
  if (!value) throw InputError(place, fmt::format("{} is beyond double precision (1e-308 to 1e308)", shown(json)));
  return *value;
}

std::string read_label(const Json& json, const std::string& place) {
  const auto* text = json.as<std::string>();
  if (!text || trimmed(*text).empty()) refuse_kind(json, place, "some text in double quotes");
  if (text->size() > kMaxLabelBytes) {
    throw InputError(place, fmt::format("{} is too long; keep it within {} bytes", shown(json), kMaxLabelBytes));
  }
  for (size_t at = 0; at < text->size(); ++at) {
    if (starts_with_control(std::string_view(*text).substr(at))) {
      throw InputError(place,
                       fmt::format("{} has a control character; remove it, or write a backslash as \\\\", shown(json)));
    }
  }
  return *text;
}

size_t read_choice(const Json& json, const std::string& place, const Names& choices, std::string_view noun) {
  const auto* text = json.as<std::string>();
  if (!text) refuse_kind(json, place, fmt::format("one of \"{}\"", fmt::join(choices, "\", \"")));
  const size_t index = index_of(*text, choices);
  if (index == choices.size()) {
    throw InputError(place, fmt::format("unknown {} {}; {}", noun, shown(json), suggest(*text, choices)));
  }
  return index;
}

void check_keys(const Json& json, const std::string& place, const Names& names) {
  const auto* object = json.as<Json::Object>();
  if (!object) refuse_kind(json, place, fmt::format("an object with keys among {}", fmt::join(names, ", ")));
  for (const Member& member : *object) {
    if (index_of(member.key, names) == names.size()) {
      throw InputError(place_of(place, member.key),
                       fmt::format("unknown key {}; {}", in_quotes(member.key), suggest(member.key, names)));
    }
  }
}

void check_filled(const Json::List& list, const std::string& place) {
  if (list.empty()) throw InputError(place, "the list [] is empty; give at least one entry");
}

}  // namespace fecsim::text
