#include "sim/text/json_spelling.hpp"

#include <algorithm>
#include <utility>

#include "codes/core/error.hpp"
#include "sim/text/number.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text.hpp"
#include "sim/text/title.hpp"

namespace fecsim::text {
namespace {

// The bytes of any title, which is followed by a line that opens an object or a comment.
size_t title_size(std::string_view text) {
  size_t at = 0;
  for (size_t lines = 0; at < text.size() && lines <= 2 * kMaxTitleLines; ++lines) {
    const size_t end = std::min(text.find('\n', at), text.size());
    const std::string_view line = trimmed(text.substr(at, end - at));
    if (line.starts_with('{') || line.starts_with('/')) return at;
    const bool is_comment = line.starts_with('#') || line.starts_with('%');
    const bool is_member = line.starts_with('"') || line.starts_with('[');
    if (!line.empty() && !is_comment && (is_member || line.find('{') != line.npos || !is_title(line))) break;
    at = end + 1;
  }
  return 0;
}

// Of the string, comment, literal or sign that `text` starts with.
size_t token_size(std::string_view text) {
  constexpr CharacterSet kEnds(" \t\r\n,:[]{}\"/\xC2");
  size_t at = 1;
  if (text.starts_with("//")) return CharacterSet("\r\n").find_in(text);
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  if (text.starts_with("\u00A0")) return 2;
  if (text[0] != '"') return kEnds.has(text[0]) ? 1 : kEnds.find_in(text);
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

std::optional<Json> respelling_of(std::string_view literal) {
  if (literal == "True" || literal == "False") return Json{literal == "True"};
  if (literal == "NaN") return Json{std::string(literal)};
  if (literal.find_first_of(".+") == std::string_view::npos || !Decimal::parse(literal)) return std::nullopt;
  std::string number(literal.substr(literal[0] == '+' ? 1 : 0));
  if (const size_t point = number.find('.'); point != std::string::npos) {
    if (!is_digit(number[point + 1])) number.insert(point + 1, "0");
    if (point == 0 || number[point - 1] == '-') number.insert(point, "0");
  }
  const size_t first = number[0] == '-' ? 1 : 0;
  const bool has_leading_zero = number[first] == '0' && is_digit(number[first + 1]);
  return number == literal || has_leading_zero ? std::nullopt : std::optional(Json{Json::Number{number}});
}

}  // namespace

StrictJson strict_json(std::string_view text) {
  constexpr size_t kLongestNumber = 2000;  // a double can be written out in full in fewer
  StrictJson strict{std::string(text)};
  const auto blank = [&](size_t at, size_t size) { strict.text.replace(at, size, size, ' '); };
  size_t at = text.starts_with("\uFEFF") ? 3 : 0;
  at += title_size(text.substr(at));
  blank(0, at);
  size_t comma = 0;  // if the last token was one, after a value
  bool after_value = false;
  for (size_t size = 0, numbers = 0; at < text.size() && numbers <= kMaxJsonValues; at += size) {
    const std::string_view token = text.substr(at, size = token_size(text.substr(at)));
    if (token == "\u00A0") blank(at, size);
    if (is_blank(strict.text[at]) || token[0] == '/') continue;
    if (comma != 0 && (token == "]" || token == "}")) blank(comma, 1);
    comma = token == "," && after_value ? at : 0;
    after_value = token != "," && token != ":" && token != "[" && token != "{";
    if (token[0] == '"') continue;
    if (size > kLongestNumber) {
      refuse("line {}: {} is longer than the limit of {} characters for a number; put text in double quotes",
             1 + std::ranges::count(text.substr(0, at), '\n'), in_quotes(token), kLongestNumber);
    }
    if (std::optional<Json> value = respelling_of(token)) {
      strict.respelt[numbers] = std::move(*value);
      blank(at, size);
      strict.text[at] = '0';
    }
    if (is_digit(strict.text[at]) || strict.text[at] == '-') ++numbers;
  }
  return strict;
}

}  // namespace fecsim::text
