#include "sim/experiment/short_form.hpp"

#include <set>

#include "sim/text/fields.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::experiment {
namespace {

// Up to the first comma outside brackets and quotes.
std::string_view first_item(std::string_view text) {
  int depth = 0;
  bool in_string = false;
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') in_string = !in_string;
    if (in_string) {
      if (letter == '\\') ++at;
      continue;
    }
    if (letter == '[' || letter == '{') ++depth;
    if (letter == ']' || letter == '}') --depth;
    if (letter == ',' && depth <= 0) return text.substr(0, at);
  }
  return text;
}

// Rows or generators such as [110,011] or [1,5/7], which JSON has no numbers for.
std::optional<Json> list_of_texts(std::string_view text) {
  if (!text.starts_with('[') || !text.ends_with(']') || text.find_first_of("[]{}\"'; ", 1) + 1 != text.size())
    return std::nullopt;
  Json::List items;
  bool has_text = false;
  for (size_t start = 1, end = 0; start < text.size(); start = end + 1) {
    end = text.find_first_of(",]", start);
    const std::string item(text.substr(start, end - start));
    if (item.size() > 1 && is_digit(item[0]))
      has_text = has_text || (item[0] == '0' && is_digit(item[1])) || !Decimal::parse(item);
    items.push_back({item});
  }
  return has_text ? std::optional(Json{std::move(items)}) : std::nullopt;
}

Json parse_value(std::string_view text, const std::string& place) {
  if (text.empty()) throw InputError(place, R"(there is no value after "=")");
  if (std::optional<Json> list = list_of_texts(text)) return std::move(*list);
  if (text.find_first_of("[{\"") == 0) {
    try {
      return parse_json(text, place);
    } catch (const InputError& error) {
      throw InputError(error.what(), fmt::format("in {}; single quotes round the argument keep the shell from "
                                                 "changing it",
                                                 shortened(text)));
    }
  }
  if (const std::string word = lower_case(text); word == "true" || word == "false") return {word == "true"};
  if (Decimal::parse(text)) return {Json::Number{std::string(text)}};
  return {std::string(text)};
}

}  // namespace

Json parse_short_form(std::string_view text, const std::string& place) {
  const size_t colon = std::min(text.find(':'), text.size());
  Json::Object members{{"type", {std::string(trimmed(text.substr(0, colon)))}}};
  std::set<std::string> keys{"type"};
  text.remove_prefix(colon);
  while (trimmed(text).size() > 1) {
    if (members.size() > kMaxJsonKeys)
      throw InputError(place, fmt::format("this has more than {} parameters", kMaxJsonKeys));
    text.remove_prefix(1);
    const std::string_view item = first_item(text);
    text.remove_prefix(item.size());
    const size_t equals = item.find('=');
    const std::string key(trimmed(item.substr(0, equals)));
    if (key.empty() || Decimal::parse(key)) {
      throw InputError(place,
                       fmt::format("expected name=value, but found {}{}", in_quotes(item),
                                   key.empty() ? "" : "; write a decimal comma as a point, and a list in brackets"));
    }
    const std::string key_place = place_of(place, key);
    if (!keys.insert(lower_case(key)).second) {
      throw InputError(key_place, fmt::format("{} is given twice; keep one", in_quotes(key)));
    }
    members.push_back(
        {key, equals == item.npos ? Json{true} : parse_value(trimmed(item.substr(equals + 1)), key_place)});
  }
  return {std::move(members)};
}

}  // namespace fecsim::experiment
