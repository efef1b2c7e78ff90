#include "sim/experiment/pattern.hpp"

#include <algorithm>

#include "sim/experiment/fields.hpp"
#include "sim/experiment/text_file.hpp"

namespace fecsim::experiment {
namespace {

bool is_mark(char c) { return c == '0' || c == '1' || c == '?'; }
bool is_separator(char c) { return c == ',' || kBlanks.find(c) != std::string_view::npos; }

std::string marks_in(std::string_view text) {
  std::string marks;
  size_t line = 1;
  bool in_comment = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\n') ++line;
    in_comment = text[i] != '\n' && (in_comment || text[i] == '#');
    if (in_comment) continue;
    if (is_mark(text[i])) {
      marks += text[i];
    } else if (!is_separator(text[i])) {
      refuse("line {}: {} is no mark; write 0 for a bit that arrives, 1 for one flipped and ? for one erased", line,
             in_quotes(text.substr(i, std::max<size_t>(1, character_size(text.substr(i))))));
    }
  }
  if (marks.empty()) refuse("the pattern is empty; write 0, 1 or ? for each bit");
  return marks;
}

}  // namespace

std::string read_pattern(Json& json, const std::string& place, const std::filesystem::path& folder) {
  const std::string* text = json.as<Json::Number>() ? &json.as<Json::Number>()->text : json.as<std::string>();
  if (!text) refuse_kind(json, place, R"(a file name, or a pattern such as "0001?000")");
  std::string marks;
  if (std::ranges::all_of(*text, [](char c) { return is_mark(c) || is_separator(c); })) {
    marks = at_place(place, [&] { return marks_in(*text); });
  } else {
    const std::filesystem::path file = folder / *text;
    marks = within(fmt::format("{}: {}", place, file.string()), [&] { return marks_in(read_text_file(file)); });
  }
  json = {marks};
  return marks;
}

}  // namespace fecsim::experiment
