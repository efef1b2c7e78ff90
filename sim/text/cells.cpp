#include "sim/text/cells.hpp"

#include <algorithm>
#include <charconv>

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "sim/text/number.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

constexpr CharacterSet kCellEnds(" \t\r\n,;");

Symbol parse_entry(std::string_view text, size_t number) {
  if (text.size() == 1 && is_digit(text[0])) return text[0] - '0';
  if (text.size() > 1 && text[0] == '0' && is_digit(text[1])) {
    refuse("entry {} is {}, which could be one entry or several; set all entries apart, or none", number,
           in_quotes(text));
  }
  const std::optional<Symbol> symbol = symbol_in(text);
  if (!symbol) {
    refuse("entry {} is {}, but a symbol is an integer from 0 to q - 1{}", number, in_quotes(text), likely_cause(text));
  }
  return *symbol;
}

// As in 1,0,1. Large matrices are written so, and are then read several times as fast.
bool has_only_lone_digits(std::string_view text) {
  if (text.size() < 3 || text.size() % 2 == 0 || !kCellEnds.has(text[1])) return false;
  for (size_t at = 1; at < text.size(); at += 2) {
    if (text[at] != text[1] || !is_digit(text[at + 1])) return false;
  }
  return is_digit(text[0]);
}

}  // namespace

std::string_view row_content(std::string_view text) {
  while (!text.empty()) {
    if (kCellEnds.has(text.back())) {
      text.remove_suffix(1);
    } else if (text.ends_with("\"\"") && (text.size() == 2 || kCellEnds.has(text[text.size() - 3]))) {
      text.remove_suffix(2);
    } else {
      break;
    }
  }
  text = trimmed(text);
  const bool quoted = text.size() > 1 && is_quote(text[0]) && text.find(text[0], 1) == text.size() - 1;
  return quoted ? row_content(text.substr(1, text.size() - 2)) : text;
}

std::optional<std::string_view> Cells::next() {
  if (rest_.empty()) return {};
  ++count_;
  const size_t quote = is_quote(rest_[0]) ? rest_.find(rest_[0], 1) : std::string_view::npos;
  const size_t end = kCellEnds.find_in(rest_, quote == std::string_view::npos ? 0 : quote);
  const std::string_view cell = end > 0 && quote == end - 1 ? trimmed(rest_.substr(1, end - 2)) : rest_.substr(0, end);
  if (cell.empty()) {
    refuse("entry {} is empty; write 0 for a zero{}", count_, count_ == 1 ? ", and save no index column" : "");
  }
  if (cell == "...") refuse(R"("..." stands for entries that were left out in printing; use NumPy's savetxt)");
  rest_.remove_prefix(end);
  if (!rest_.empty()) take_separator();
  return cell;
}

// Blanks and at most one delimiter. A second tab is left to end an empty entry.
void Cells::take_separator() {
  char separator = ' ';
  size_t at = 0;
  for (; at < rest_.size() && kCellEnds.has(rest_[at]); ++at) {
    const bool delimiter = !is_blank(rest_[at]);
    if (delimiter ? separator != ' ' : separator == ' ' && at == 1 && rest_.starts_with("\t\t")) break;
    if (delimiter) separator = rest_[at];
  }
  rest_.remove_prefix(at);
  if (separator_ == 0) separator_ = separator;
  if (separator != separator_) other_separator_ = separator;
}

void Cells::require_one_separator() const {
  if (other_separator_ == 0) return;
  refuse(R"(entries are set apart by both "{}" and "{}"; use one of them, {}and give each row on its own)", separator_,
         other_separator_, separator_ == ',' || other_separator_ == ',' ? "write decimal commas as points, " : "");
}

bool is_hex(std::string_view cell) {
  return cell.size() > 2 && (cell.starts_with("0x") || cell.starts_with("0X")) &&
         CharacterSet("0123456789abcdefABCDEF").covers(cell.substr(2));
}

std::optional<Symbol> symbol_in(std::string_view cell) {
  if (Symbol symbol = 0; is_hex(cell))
    return std::from_chars(cell.data() + 2, cell.data() + cell.size(), symbol, 16).ec == std::errc()
               ? std::optional(symbol)
               : std::nullopt;
  constexpr size_t kLongestNumber = 1000;
  if (cell.size() > kLongestNumber) return {};
  // A short cut for what savetxt writes by default.
  if (cell.size() > 1 && is_digit(cell[0]) && cell.substr(1) == ".000000000000000000e+00") return cell[0] - '0';
  if (const std::optional<Decimal> number = Decimal::parse(cell)) {
    if (!number->is_whole() || number->negative || number->in_units() > kMaxSymbol) return {};
    return static_cast<Symbol>(number->in_units());
  }
  const std::string word = lower_case(cell);
  if (word == "true" || word == "false") return word == "true" ? 1 : 0;
  return {};
}

std::string likely_cause(std::string_view cell) {
  cell = cell.substr(0, 64);
  if (has_decimal_comma(cell)) return "; write a decimal comma as a point";
  if (const std::optional<Decimal> number = Decimal::parse(cell)) {
    const bool rounded = number->magnitude() > 9 && cell.find("E+") != std::string_view::npos;
    return rounded ? "; a spreadsheet has rounded this run of digits, so keep it as text there" : "";
  }
  constexpr std::string_view kMissing[] = {"nan", "na", "n/a", "null", "none"};
  if (std::ranges::count(kMissing, lower_case(cell)) > 0) return "; this marks a missing value";
  if (cell.starts_with('#')) return "; this is a spreadsheet's error";
  return std::ranges::any_of(cell, is_letter) ? "; start a line of text with #, and give the rows no names" : "";
}

void require_row_length(size_t entries, size_t most) {
  if (entries > most) refuse("the row is longer than the limit of {} entries", most);
}

Word parse_row(std::string_view text, LoneDigits lone_digits, size_t most) {
  text = row_content(text);
  Word row;
  const bool run_together = lone_digits == LoneDigits::separate && std::ranges::all_of(text, is_digit);
  if (run_together || has_only_lone_digits(text)) {
    const size_t stride = run_together ? 1 : 2;
    require_row_length((text.size() + stride - 1) / stride, most);
    row.resize((text.size() + stride - 1) / stride);
    for (size_t i = 0; i < row.size(); ++i) row[i] = text[i * stride] - '0';
    return row;
  }
  Cells cells(text);
  while (const std::optional<std::string_view> cell = cells.next()) {
    cells.require_one_separator();
    require_row_length(cells.count(), most);
    row.push_back(parse_entry(*cell, cells.count()));
  }
  return row;
}

}  // namespace fecsim::text
