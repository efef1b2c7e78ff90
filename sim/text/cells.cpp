#include "sim/text/cells.hpp"

#include <algorithm>
#include <boost/tokenizer.hpp>
#include <charconv>

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "sim/text/number.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

constexpr CharacterSet kCellEnds(" \t\r\n,;|");

Symbol parse_entry(std::string_view cell, size_t index) {
  if (cell.size() > 1 && cell[0] == '0' && is_digit(cell[1])) {
    refuse("entry {} is {}, which could be one entry or several; set all entries apart, or none", index + 1,
           in_quotes(cell));
  }
  const std::optional<Symbol> symbol = symbol_in(cell);
  if (!symbol) refuse_cell(cell, index, "a symbol is an integer from 0 to q - 1");
  return *symbol;
}

// CSV doubles a quote within quotes, where the tokenizer wants a backslash.
std::string with_backslashes(std::string_view row, char quote) {
  std::string escaped;
  bool is_quoted = false;
  for (size_t at = 0; at < row.size(); ++at) {
    const bool is_doubled = is_quoted && row.substr(at, 2) == std::string(2, quote);
    if (is_doubled || row[at] == '\\') escaped += '\\';
    if (is_doubled) ++at;
    if (row[at] == quote && !is_doubled) is_quoted = !is_quoted;
    escaped += row[at];
  }
  return escaped;
}

// From one digit to the next in 1,0,1 or 1, 0, 1, and 0 in any other row. Large matrices are written so, and are then
// read several times as fast.
size_t stride_of_lone_digits(std::string_view text) {
  const size_t stride = text.size() > 3 && text[2] == ' ' ? 3 : 2;
  if (text.size() < 3 || text.size() % stride != 1 || !kCellEnds.has(text[1])) return 0;
  for (size_t at = 1; at < text.size(); at += stride) {
    if (text[at] != text[1] || text[at + stride - 2] != text[stride - 1] || !is_digit(text[at + stride - 1])) return 0;
  }
  return is_digit(text[0]) ? stride : 0;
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

char delimiter_of(std::string_view row) {
  std::array<bool, 256> seen{};
  bool is_quoted = false;
  for (const char sign : row_content(row)) {
    is_quoted = is_quoted != (sign == '"');
    if (!is_quoted) seen[static_cast<uint8_t>(sign)] = true;
  }
  if (row.find(",\t") != std::string_view::npos || row.find("\t,") != std::string_view::npos) seen['\t'] = false;
  for (const char delimiter : {'|', ';', '\t', ','}) {
    if (seen[static_cast<uint8_t>(delimiter)]) return delimiter;
  }
  return ' ';
}

Cells cells_of(std::string_view row, size_t most) {
  const char delimiter = delimiter_of(row);
  row = row_content(row);
  if (row.starts_with('|')) row.remove_prefix(1);
  const char quote = row.starts_with('\'') && row.ends_with('\'') ? '\'' : '"';
  if (std::ranges::count(row, quote) % 2 != 0) refuse("a quote is never closed");
  using Splitter = boost::escaped_list_separator<char>;
  const Splitter splitter("\\", delimiter == ' ' ? " \t\r\n" : std::string(1, delimiter), std::string(1, quote));
  const std::string escaped = with_backslashes(row, quote);
  Cells cells;
  for (const std::string& token : boost::tokenizer<Splitter>(escaped, splitter)) {
    if (cells.size() > most) break;
    const std::string_view cell = trimmed(token);
    // Tabs and bars may stand among blanks, as in 1 0 | 1 1.
    const bool holds_several = (delimiter == '\t' || delimiter == '|') && delimiter_of(cell) != ',' &&
                               std::ranges::any_of(cell, is_blank) && !has_word(cell, 2);
    if (holds_several) {
      std::ranges::move(cells_of(cell, most), std::back_inserter(cells));
    } else if (!cell.empty() || delimiter != ' ') {
      cells.emplace_back(cell);
    }
  }
  if (cells.empty() && !row.empty()) refuse("this row has quotes and no entries");
  return cells;
}

bool is_hex(std::string_view cell) {
  return cell.size() > 2 && (cell.starts_with("0x") || cell.starts_with("0X")) &&
         CharacterSet("0123456789abcdefABCDEF").covers(cell.substr(2));
}

std::optional<int64_t> integer_in(std::string_view cell) {
  constexpr size_t kLongestNumber = 1000;
  if (cell.empty() || cell.size() > kLongestNumber) return {};
  // A short cut for the usual entry, also as savetxt writes it.
  if (is_digit(cell[0]) && (cell.size() == 1 || cell.substr(1) == ".000000000000000000e+00")) return cell[0] - '0';
  if (Symbol symbol = 0;
      is_hex(cell) && std::from_chars(&cell[2], cell.data() + cell.size(), symbol, 16).ec == std::errc())
    return symbol;
  if (const std::optional<Decimal> number = Decimal::parse(cell)) {
    const Wide value = number->in_units();
    return number->is_whole() && std::max(value, -value) <= kMaxSymbol ? std::optional<int64_t>(value) : std::nullopt;
  }
  const std::string word = lower_case(cell);
  if (word == "true" || word == "false") return word == "true" ? 1 : 0;
  return {};
}

std::optional<Symbol> symbol_in(std::string_view cell) {
  const int64_t value = integer_in(cell).value_or(-1);
  return value >= 0 ? std::optional<Symbol>(value) : std::nullopt;
}

std::optional<double> real_in(std::string_view cell) {
  std::string pointed(cell);
  std::ranges::replace(pointed, ',', '.');
  const std::optional<Decimal> number = Decimal::parse(pointed);
  return number ? number->to_double() : std::nullopt;
}

std::string likely_cause(std::string_view cell) {
  cell = cell.substr(0, 64);
  if (cell == "&") return R"(; take LaTeX's & and \\ out of the rows)";
  if (cell == "...") return "; entries were left out in printing, so use NumPy's savetxt";
  if (const std::optional<Decimal> number = Decimal::parse(cell)) {
    const bool rounded = number->magnitude() > 9 && cell.find("E+") != std::string_view::npos;
    return rounded ? "; a spreadsheet has rounded this run of digits, so keep it as text there" : "";
  }
  constexpr std::string_view kMissing[] = {"nan", "na", "n/a", "null", "none"};
  if (std::ranges::count(kMissing, lower_case(cell)) > 0) return "; this marks a missing value";
  if (cell.starts_with('#')) return "; this is a spreadsheet's error";
  if (std::ranges::any_of(cell, is_letter)) return "; start a line of text with #, and give the rows no names";
  if (kCellEnds.find_in(cell) == cell.size()) return "";
  return "; both this sign and another set entries apart, so write any decimal comma as a point, use one separator, "
         "and give each row on its own";
}

void refuse_cell(std::string_view cell, size_t index, std::string_view expected, std::string_view zero) {
  if (cell.empty()) refuse("entry {} is empty; write {}", index + 1, zero);
  refuse("entry {} is {}, but {}{}", index + 1, in_quotes(cell), expected, likely_cause(cell));
}

void require_row_length(size_t entries, size_t most) {
  if (entries > most) refuse("the row is longer than the limit of {} entries", most);
}

Word parse_row(std::string_view text, LoneDigits lone_digits, size_t most) {
  text = row_content(text);
  Word row;
  const bool run_together = lone_digits == LoneDigits::separate && std::ranges::all_of(text, is_digit);
  if (const size_t stride = run_together ? 1 : stride_of_lone_digits(text)) {
    require_row_length((text.size() + stride - 1) / stride, most);
    row.resize((text.size() + stride - 1) / stride);
    for (size_t i = 0; i < row.size(); ++i) row[i] = text[i * stride] - '0';
    return row;
  }
  const Cells cells = cells_of(text, most);
  require_row_length(cells.size(), most);
  for (const std::string& cell : cells) row.push_back(parse_entry(cell, row.size()));
  return row;
}

Integers whole_numbers_in(std::string_view row) {
  Integers numbers;
  for (const std::string& cell : cells_of(row, kMaxSparseLength)) {
    const std::optional<int64_t> number = integer_in(cell);
    if (!number) refuse_cell(cell, numbers.size(), "should be a whole number below 2^32", "a number");
    numbers.push_back(*number);
  }
  require_row_length(numbers.size(), kMaxSparseLength);
  return numbers;
}

}  // namespace fecsim::text
