#include "sim/text/pattern.hpp"

#include <algorithm>

#include "sim/text/cells.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/text_file.hpp"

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

// A trace has no length to check its rows against, so it is searched for the signs of a misreading.
class PatternReader {
 public:
  std::string read(std::string_view text) {
    RowReader reader([&](const TextRow& row) { add(row); });
    reader.read(text);
    if (marks_.empty()) refuse("the pattern is empty; write 0, 1 or ? for each bit");
    if (decimal_commas_ && marks_.size() > 2) {
      refuse("line {}: these marks seem to have decimal commas; write 0 and 1 alone", first_line_);
    }
    if (reader.heading().starts_with(',') || reader.heading().starts_with(R"("",)")) {
      refuse("line {}: the first column looks like an index; save the marks alone", reader.heading_line());
    }
    if (rows_ > 1 && first_row_.size() > 1 && first_row_ == std::to_string(marks_.size() - first_row_.size())) {
      refuse("line {}: this looks like a title that counts the marks; start it with #", first_line_);
    }
    if (like_numbers_ && uneven_ && rows_ > 2) {
      refuse(
          "line {}: the lines differ in length and none has a leading zero, as if a spreadsheet had read them as "
          "numbers; keep them as text there, or join them into one line",
          first_line_);
    }
    return std::move(marks_);
  }

 private:
  void add(const TextRow& row) {
    if (++rows_ == 1) {
      first_line_ = row.line;
      first_row_ = row.text.substr(0, 20);
      first_size_ = row.text.size();
    }
    decimal_commas_ = decimal_commas_ && has_only_decimal_commas(row.text);
    const bool is_one_run = kMarks.covers(row.text);
    like_numbers_ = like_numbers_ && is_one_run && (row.text[0] == '1' || row.text == "0");
    // The last line may well be shorter.
    uneven_ = uneven_ || last_differed_;
    last_differed_ = row.text.size() != first_size_;
    if (is_one_run) {
      marks_ += row.text;
      return;
    }
    Cells cells(row.text);
    while (const std::optional<std::string_view> cell = cells.next()) add_cell(*cell, row.text);
  }

  void add_cell(std::string_view cell, std::string_view row) {
    if (kMarks.covers(cell)) {
      marks_ += cell;
      return;
    }
    const std::optional<Symbol> symbol = symbol_in(cell);
    if (symbol && *symbol <= 1) {
      marks_ += *symbol == 0 ? '0' : '1';
      return;
    }
    std::string cause = likely_cause(cell);
    if (std::ranges::all_of(cell, is_digit)) {
      if (cell.data() == row.data() && cell.size() < row.size()) cause = "; save no index column";
      if (rows_ == 1) cause = "; start a title with #";
      cell = cell.substr(cell.find_first_not_of("01"), 1);
    }
    refuse("{} is no mark; write 0 for a bit that arrives, 1 for one flipped and ? for one erased{}", in_quotes(cell),
           cause);
  }

  std::string marks_;
  size_t rows_ = 0;
  size_t first_line_ = 0;
  size_t first_size_ = 0;
  std::string first_row_;
  bool decimal_commas_ = true;
  bool like_numbers_ = true;
  bool uneven_ = false;
  bool last_differed_ = false;
};

}  // namespace

std::string parse_pattern(std::string_view text) { return PatternReader().read(text); }

std::string read_pattern(Json& json, const std::string& place, const std::filesystem::path& folder) {
  const std::string* text = json.as<Json::Number>() ? &json.as<Json::Number>()->text : json.as<std::string>();
  if (!text) refuse_kind(json, place, R"(a file name, or a pattern such as "0001?000")");
  std::string marks;
  if (CharacterSet("01?, \t\r\n").covers(*text)) {
    marks = at_place(place, [&] { return parse_pattern(*text); });
  } else {
    marks = read_named_file(place, folder, *text, [](const auto& file) { return parse_pattern(read_text_file(file)); });
  }
  json = {marks};
  return marks;
}

}  // namespace fecsim::text
