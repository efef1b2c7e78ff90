#include "sim/experiment/matrix_text.hpp"

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "sim/experiment/number.hpp"
#include "sim/experiment/text.hpp"

namespace fecsim::experiment {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
bool is_delimiter(char letter) { return letter == ',' || letter == ';'; }

std::string_view unquoted(std::string_view text) {
  if (text.size() < 2 || (text[0] != '"' && text[0] != '\'')) return text;
  return text.find(text[0], 1) == text.size() - 1 ? text.substr(1, text.size() - 2) : text;
}

Symbol parse_entry(std::string_view text, size_t index) {
  if (text.size() == 1 && is_digit(text[0])) return text[0] - '0';
  if (text.size() > 1 && text[0] == '0' && is_digit(text[1])) {
    refuse("entry {} is {}, which could be one entry or several; set all entries apart, or none", index + 1,
           in_quotes(text));
  }
  const std::optional<Decimal> number = Decimal::parse(text);
  if (!number || !number->is_whole() || number->negative || number->in_units() > kMaxSymbol) {
    refuse("entry {} is {}; a symbol is an integer from 0 to q - 1", index + 1, in_quotes(text));
  }
  return static_cast<Symbol>(number->in_units());
}

// Moves `at` past blanks and at most one delimiter. Returns that, or else a space.
char take_separator(std::string_view text, size_t& at) {
  char separator = ' ';
  for (; at < text.size() && (is_blank(text[at]) || (separator == ' ' && is_delimiter(text[at]))); ++at) {
    if (is_delimiter(text[at])) separator = text[at];
  }
  return separator;
}

void append(Word& row, Symbol entry) {
  if (row.size() == kMaxLength) refuse("the row is longer than the limit of {} entries", kMaxLength);
  row.push_back(entry);
}

}  // namespace

Word parse_row(std::string_view text, LoneDigits lone_digits) {
  text = unquoted(trimmed(text.substr(0, text.find_last_not_of(" \t,;") + 1)));
  Word row;
  if (lone_digits == LoneDigits::separate && std::ranges::all_of(text, is_digit)) {
    for (const char digit : text) append(row, digit - '0');
    return row;
  }
  char row_separator = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t start = at;
    while (at < text.size() && !is_blank(text[at]) && !is_delimiter(text[at])) ++at;
    if (at == start) refuse("entry {} is empty; write 0 for a zero", row.size() + 1);
    append(row, parse_entry(unquoted(text.substr(start, at - start)), row.size()));
    if (at == text.size()) break;
    // A mixture could be decimal commas, or several rows on one line.
    const char separator = take_separator(text, at);
    if (row_separator != 0 && separator != row_separator) {
      refuse(R"(entries are set apart by both "{}" and "{}"; use one of them, and give each row on its own)",
             row_separator, separator);
    }
    row_separator = separator;
  }
  return row;
}

std::optional<Line> Lines::next() {
  while (!rest_.empty()) {
    std::string_view text = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(text.size() + 1, rest_.size()));
    ++number_;
    if (text.empty()) continue;
    text = trimmed(text.substr(0, std::min({text.find('#'), text.find('%'), text.find("//")})));
    if (!text.empty()) return Line{number_, text};
  }
  return {};
}

}  // namespace fecsim::experiment
