#include "sim/text/pattern.hpp"

#include <algorithm>

#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

constexpr CharacterSet kMarks("01?");

// Whether each entry is a digit, a comma and zeros, as in 1,00;0,00.
bool has_only_decimal_commas(std::string_view row) {
  for (size_t at = 0, end = 0; at < row.size(); at = end + 1) {
    constexpr CharacterSet kEnds(" \t;\"");
    end = kEnds.find_in(row, at);
    const std::string_view entry = row.substr(at, end - at);
    if (entry.empty()) continue;
    if (entry.size() < 3 || entry[1] != ',' || entry.find_first_not_of('0', 2) != std::string_view::npos) return false;
  }
  return true;
}

void append_marks(std::string_view row, bool is_first, std::string& marks) {
  if (kMarks.covers(row)) return void(marks += row);
  constexpr CharacterSet kSpaced("01? ");
  constexpr CharacterSet kWithCommas("01?,");
  if (kSpaced.covers(row) || (kWithCommas.covers(row) && row[0] != ',' && row.find(",,") == row.npos))
    return void(std::ranges::copy_if(row, std::back_inserter(marks), [](char sign) { return kMarks.has(sign); }));
  const Cells cells = cells_of(row);
  for (const std::string& whole : cells) {
    std::string cell = whole;
    std::erase_if(cell, [](char sign) { return sign == ' ' || sign == ','; });
    const Symbol symbol = symbol_in(whole).value_or(2);
    if (cell.empty()) refuse_cell(cell, &whole - cells.data(), "");
    if (kMarks.covers(cell) || symbol < 2) {
      marks += kMarks.covers(cell) ? cell : std::to_string(symbol);
      continue;
    }
    std::string cause = likely_cause(whole);
    if (std::ranges::all_of(cell, is_digit)) {
      cause = is_first                                     ? "; start a title with #"
              : &whole == cells.data() && cells.size() > 1 ? "; save no index column"
                                                           : "";
      cell = cell.substr(cell.find_first_not_of("01"), 1);
    }
    refuse("{} is no mark; write 0 for a bit that arrives, 1 for one flipped and ? for one erased{}", in_quotes(cell),
           cause);
  }
}

}  // namespace

// A trace has no length to check its rows against, so it is searched for the signs of a misreading.
std::string marks_of(const Table& table) {
  std::string marks;
  bool has_decimal_commas = true;
  bool is_like_numbers = table.size() > 2;
  bool is_uneven = false;
  table.for_each_row([&](size_t index, std::string_view row) {
    has_decimal_commas = has_decimal_commas && has_only_decimal_commas(row);
    is_like_numbers = is_like_numbers && kMarks.covers(row) && (row[0] == '1' || row == "0");
    is_uneven = is_uneven || (row.size() != table[0].size() && index + 1 < table.size());  // the last may be shorter
    append_marks(row, index == 0, marks);
  });
  at_line(table.line(0), [&] {
    if (has_decimal_commas && marks.size() > 2) refuse("these marks seem to have decimal commas; write 0 and 1 alone");
    if (table.size() > 1 && table[0].size() > 1 && table[0] == std::to_string(marks.size() - table[0].size()))
      refuse("this looks like a title that counts the marks; start it with #");
    if (is_like_numbers && is_uneven) {
      refuse(
          "the lines differ in length and none has a leading zero, as if a spreadsheet had read them as "
          "numbers; keep them as text there, or join them into one line");
    }
  });
  return marks;
}

}  // namespace fecsim::text
