#include "sim/text/rows.hpp"

#include <algorithm>
#include <array>

#include "codes/core/error.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text.hpp"
#include "sim/text/title.hpp"

namespace fecsim::text {
namespace {

constexpr size_t kLongestRecord = 10000;
constexpr CharacterSet kPlainRow("0123456789?,; ");
constexpr CharacterSet kCommentMarks("#%/");
constexpr CharacterSet kOpening("[{(");
constexpr CharacterSet kBrackets("[{()}]");

// Not 100%, nor a spreadsheet's #REF!, whose row must not vanish.
bool starts_comment(std::string_view text, size_t at) {
  const std::string_view rest = text.substr(at);
  if (rest[0] == '/') return rest.starts_with("//");
  if (rest[0] == '%') return at == 0 || !is_digit(text[at - 1]);
  constexpr std::string_view kErrors[] = {"#REF!", "#N/A", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"};
  return std::ranges::none_of(kErrors, [&](std::string_view error) { return rest.starts_with(error); });
}

bool is_name(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; });
}

// In ["101", "011"] each string is a row, but in ["1", "0"] an entry.
bool lists_rows(std::string_view text) { return text.size() > 3 && is_quote(text[0]) && text[2] != text[0]; }

// A line that only rules a table.
bool is_rule(std::string_view text) {
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  return CharacterSet("-=_*+|: ").covers(text) && (has("--") || has("==") || has("__") || has("**") || has(":-"));
}

size_t numbers_among(const Cells& cells) {
  return std::ranges::count_if(cells, [](const std::string& cell) { return real_in(cell).has_value(); });
}

}  // namespace

std::string in_plain_signs(std::string_view text) {
  constexpr std::pair<std::string_view, std::string_view> kSigns[] = {
      {"\u00A0", " "}, {"\u2009", " "},  {"\u202F", " "},  {"\u2212", "-"},   {"\u2018", "'"},
      {"\u2019", "'"}, {"\u201C", "\""}, {"\u201D", "\""}, {"\u2026", "..."}, {"\u2013", "-"},
      {"\u2014", "-"}, {"\u200B", ""},   {"\uFEFF", ""}};
  std::string plain;
  while (!text.empty()) {
    const auto* sign = std::end(kSigns);
    if (!is_ascii(text[0]))
      sign = std::ranges::find_if(kSigns, [&](const auto& s) { return text.starts_with(s.first); });
    plain += sign == std::end(kSigns) ? text.substr(0, 1) : sign->second;
    text.remove_prefix(sign == std::end(kSigns) ? 1 : sign->first.size());
  }
  return plain;
}

void RowReader::read(std::string_view text, size_t enough) {
  while (!text.empty() && rows_ < enough) read_line(take_until('\n', text));
  if (rows_ < enough) finish();
}

void RowReader::read_line(std::string_view text) {
  ++line_;
  if (text.empty()) return;
  at_line(line_, [&] {
    if (depth_ == 0 && !in_call_ && kPlainRow.covers(text)) return emit(text, false);
    if (std::ranges::all_of(text, is_ascii) || text.size() > kMaxRowBytes) return read_content(text);
    read_content(in_plain_signs(text));
  });
}

void RowReader::finish() const {
  if (depth_ > 0 || in_call_) refuse("line {}: a bracket is never closed; is the file cut short?", line_);
  if (rows_ == 0 && title_lines_ > 0)
    refuse("line {}: {} reads as a title, and no rows of numbers follow it", heading_line_, in_quotes(heading_));
}

void RowReader::read_content(std::string_view text) {
  // Markdown's rule may have one dash a column, which further down would be a row of zero blocks.
  if (is_rule(text) || (rows_ == 0 && heading_.starts_with('|') && CharacterSet("|- ").covers(text))) return;
  if (is_record(text)) return emit(text, false);
  const std::string_view whole = std::exchange(text, without_comment(text));
  if (row_content(text).empty()) note_above(whole);
  if (text.empty()) return;
  if (depth_ == 0 && in_call_) return read_closing(text);
  if (depth_ > 0) return read_brackets(trimmed(text));

  std::string_view content = row_content(text);
  if (content.empty() || content.starts_with("```")) return;
  if (content.starts_with("Columns ") && content.find(" through ") != std::string_view::npos) {
    refuse("MATLAB has cut these rows into blocks of columns; save them with writematrix");
  }
  if (rows_ == 0) take_opening(content);
  if (rows_ == 0 && !in_call_ && take_title(content)) return note_above(whole);
  if (kOpening.has(content[0])) {
    // With any comma at the end of the line, since the row may go on.
    return read_brackets(is_quote(trimmed(text)[0]) ? content : trimmed(text.substr(content.data() - text.data())));
  }
  if (const size_t at = kBrackets.find_in(content); at < content.size() && !kOpening.has(content[at])) {
    refuse(R"(this "{}" closes no bracket)", content[at]);
  }
  emit(text, false);
}

std::string_view RowReader::without_comment(std::string_view text) {
  size_t at = kCommentMarks.find_in(text);
  while (at < text.size() && !starts_comment(text, at)) at = kCommentMarks.find_in(text, at + 1);
  const std::string_view comment = text.substr(at);
  if (comment.starts_with("%%MatrixMarket"))
    refuse("only a matrix is read from a Matrix Market file; write plain rows");
  if (comment.starts_with("# type: sparse") || comment.starts_with("# ndims: ")) {
    refuse("Octave has not saved this as rows; use dlmwrite(file, full(matrix))");
  }
  if (comment.starts_with("# type: ") && std::exchange(has_type_, true)) {
    refuse("Octave has saved a second variable here; save one alone");
  }
  text = text.substr(0, at);
  // A spreadsheet puts a comment in quotes like any other text.
  if (!comment.empty() && text.ends_with('"') && std::ranges::count(text, '"') % 2 == 1) text.remove_suffix(1);
  return text;
}

// Under a header, a row may hold a label, and that may hold any sign.
bool RowReader::is_record(std::string_view text) {
  if (heading_.empty() || depth_ > 0 || text.size() > kLongestRecord || trimmed(text).empty()) return false;
  if (kCommentMarks.has(trimmed(text)[0]) || std::ranges::count(text, '"') % 2 != 0) return false;
  if (rows_ > 0 && !has_labels_) return false;
  if (rows_ > 0 || std::ranges::count(heading_, '"') % 2 != 0) return rows_ > 0;
  const Cells names = cells_of(heading_);
  const Cells cells = cells_of(text);
  const bool names_label = std::ranges::count(names, "label", lower_case) > 0;
  const bool has_text = std::ranges::any_of(cells, [](const auto& cell) {
    return has_word(cell, 2) && !integer_in(cell) && cell.find_first_of("#%") == std::string::npos;
  });
  const bool fits = names.size() > 2 && numbers_among(names) == 0 && delimiter_of(text) == delimiter_of(heading_);
  return has_labels_ = fits && (names_label ? numbers_among(cells) > 0
                                            : has_text && delimiter_of(text) != ' ' && numbers_among(cells) > 1);
}

void RowReader::note_above(std::string_view text) {
  if (rows_ > 0 || text.size() > kMaxRowBytes || !has_word(text, 1) || std::ranges::count(text, '"') % 2 != 0) return;
  if (above_.size() == kMaxTitleLines) above_.erase(above_.begin());
  const size_t start = std::min(text.find_first_not_of("#%/ "), text.size());
  above_.push_back({line_, std::string(text.substr(start)), heading_line_ != line_});
}

bool RowReader::take_title(std::string_view text) {
  if (!is_title(text)) return false;
  if (++title_lines_ > kMaxTitleLines) {
    refuse("there are more than {} lines of text, and no numbers yet; start each with #", kMaxTitleLines);
  }
  heading_ = text;
  heading_line_ = line_;
  return true;
}

// Takes `G = ` and `np.array(` off the front of a bracket. Any other function might change the rows.
void RowReader::take_opening(std::string_view& text) {
  const size_t bracket = text.find('[');
  if (bracket == std::string_view::npos) return;
  std::string_view call = text.substr(0, bracket);
  if (const size_t equals = call.find('='); equals != std::string_view::npos) {
    if (!is_name(trimmed(call.substr(0, equals)))) return;
    call.remove_prefix(equals + 1);
  }
  call = trimmed(call);
  if (!call.empty()) {
    if (!call.ends_with('(')) return;
    const std::string name = lower_case(call.substr(call.rfind('.') + 1));
    runs_on_ = name == "array(" || name == "tensor(";
    in_call_ = runs_on_ || name == "matrix(" || name == "gf(" || name == "logical(" || name == "uint8(";
    if (!in_call_) refuse("{} is a function that is not known here; give the rows alone", in_quotes(call));
  }
  text.remove_prefix(bracket);
}

void RowReader::read_brackets(std::string_view text) {
  // MATLAB's sign that a row goes on. NumPy's sign for entries left out stands alone, or has more after it.
  const bool continued = text.size() > 3 && text.ends_with("...");
  if (continued) text.remove_suffix(3);
  const bool opens_here = depth_ == 0;
  for (bool after_close = false;;) {
    const size_t bracket = kBrackets.find_in(text);
    std::string_view piece = trimmed(text.substr(0, bracket));
    if (after_close && (piece.starts_with(',') || piece.starts_with(';'))) piece.remove_prefix(1);
    read_piece(piece);
    if (bracket == text.size()) break;
    after_close = !kOpening.has(text[bracket]);
    if (after_close && depth_ == 0) refuse(R"(this "{}" closes no bracket)", text[bracket]);
    end_row();
    text.remove_prefix(bracket + 1);
    if (after_close) close_bracket();
    if (!after_close && ++depth_ > 2) refuse("brackets are nested three deep; a table has only rows and entries");
    if (depth_ == 0 && in_call_) return read_closing(text);
  }
  if (continued && depth_ != 1) extend_row("...");
  if (depth_ > 1 || continued || runs_on_) return;
  try {
    end_row();
  } catch (const InputError& error) {
    if (!opens_here) throw;
    refuse("{}; if this row was wrapped in printing, put it on one line", error.what());
  }
}

// Several outer pairs of brackets are a row each. If one holds more, it may be a row that was wrapped.
void RowReader::close_bracket() {
  if (--depth_ == 0 && ++outer_pairs_ > 1 && bracketed_rows_ != outer_pairs_) {
    refuse("these brackets hold neither one row each nor the whole table; put each row on one line");
  }
}

// Such as `, dtype=uint8)`, which may be on a line of its own.
void RowReader::read_closing(std::string_view text) {
  const size_t close = std::min(text.rfind(')'), text.size());
  std::string_view options = trimmed(text.substr(0, close));
  if (options.starts_with(',')) options = trimmed(options.substr(1));
  const bool harmless = options.empty() || options.starts_with("dtype=") || options.starts_with("order=");
  if (!harmless || options.find(')') != std::string_view::npos || row_content(text.substr(close)).size() > 1) {
    refuse("{} follows the rows, and might change them; give the rows alone", in_quotes(trimmed(text)));
  }
  in_call_ = close == text.size();
}

// Semicolons set entries apart in a CSV file, but rows in MATLAB's [1 0 1; 0 1 1].
void RowReader::read_piece(std::string_view text) {
  text = trimmed(text);
  if (depth_ == 0 && !row_content(text).empty()) {
    refuse("{} stands outside the brackets; give the rows alone, and start a comment with #", in_quotes(text));
  }
  if (depth_ == 0) return;
  if (depth_ == 1 && lists_rows(text)) {
    end_row();
    for (const std::string& cell : cells_of(text)) emit(cell, true);
    return;
  }
  for (size_t end = 0; (end = text.find(';')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    extend_row(text.substr(0, end));
    end_row();
  }
  extend_row(text);
}

void RowReader::extend_row(std::string_view text) {
  if (text.empty()) return;
  if (pending_.size() > kMaxFileBytes) refuse("a row is longer than {} MiB; is a bracket open?", kMaxFileBytes >> 20);
  pending_ += ' ';
  pending_ += text;
}

void RowReader::end_row() {
  if (pending_.empty()) return;
  emit(pending_, true);
  pending_.clear();
}

void RowReader::emit(std::string_view text, bool bracketed) {
  const std::string_view content = row_content(text);
  if (content.empty()) return;
  ++rows_;
  bracketed_rows_ += bracketed ? 1 : 0;
  const bool is_indented = !bracketed && is_blank(text[0]);
  visit_({line_, content, bracketed, is_indented ? text.substr(0, text.find_first_not_of(" \t")) : ""});
}

}  // namespace fecsim::text
