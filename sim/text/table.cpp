#include "sim/text/table.hpp"

#include <set>
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

constexpr const char* kInBrackets = "put [ before the first row and ] after the last";

// Between blanks, a unit belongs to the name before it, and so does a word that is nearer to that than the others are.
Cells names_between_blanks(std::string_view text, size_t columns) {
  Cells words;
  Cells groups;
  for (bool is_apart = true; !text.empty();) {
    const std::string word(row_content(take_until(' ', text)));
    if (word.empty()) {
      is_apart = true;
      continue;
    }
    const bool is_unit = !words.empty() && (word[0] == '(' || word[0] == '[' || word == "in" || word == "db");
    is_unit ? words.back() += " " + word : words.emplace_back(word);
    std::exchange(is_apart, false) ? groups.emplace_back(word) : groups.back() += " " + word;
  }
  return groups.size() == columns ? groups : words;
}

bool is_index_name(const std::string& name) {
  constexpr std::string_view kNames[] = {"", "unnamed: 0", "index", "id", "row", "no", "no."};
  return std::ranges::count(kNames, name) > 0;
}

// As in c1 and c2.
bool have_one_stem(const std::string& one, const std::string& other) {
  const size_t stem = one.find_first_of(kDigits);
  return stem != std::string::npos && stem == other.find_first_of(kDigits) && one.compare(0, stem, other, 0, stem) == 0;
}

}  // namespace

bool counts_up(const Cells& cells) {
  const int64_t first = cells.empty() ? -1 : integer_in(cells[0]).value_or(-1);
  int64_t next = first;
  return (first == 0 || first == 1) &&
         std::ranges::all_of(cells, [&](const auto& cell) { return integer_in(cell) == next++; });
}

Table::Table(std::string_view text) {
  RowReader reader([&](const TextRow& row) {
    const auto tabs = static_cast<uint16_t>(std::ranges::count(row.indent, '\t'));
    if (rows_.empty()) is_bare_ = !row.bracketed;
    rows_.push_back({static_cast<uint32_t>(row.line), static_cast<uint32_t>(text_.size()),
                     static_cast<uint32_t>(row.text.size()), static_cast<uint16_t>(row.indent.size() - tabs), tabs});
    text_ += row.text;
  });
  reader.read(text);
  if (rows_.empty()) refuse("the file has no rows");
  headings_.assign(reader.above().rbegin(), reader.above().rend());
  if (!is_bare_) return;
  bool has_index = false;
  at_line(line(0), [&] { has_index = take_numbered_header() || header_names_index(); });
  if (has_index) drop_first_column();
  require_one_margin();
}

std::string_view Table::operator[](size_t row) const {
  return std::string_view(text_).substr(rows_[row].start, rows_[row].size);
}

Cells Table::first_column() const {
  Cells column;
  for_each_row([&](size_t, std::string_view row) {
    const bool is_long = row.size() > 1000 && row.find_first_of('"') == row.npos && is_digit(row[0]);
    column.push_back(cells_of(is_long ? row.substr(0, 100) : row, 0).at(0));
  });
  return column;
}

// pandas numbers the columns that have no names, and leaves the place above its index empty.
bool Table::take_numbered_header() {
  const Place header = rows_.front();
  const bool is_indented = header.spaces + header.tabs > 0;
  if (size() < 2 || header.size > kMaxRowBytes || (is_digit((*this)[0][0]) && !is_indented)) return false;
  Cells names = cells_of((*this)[0]);
  const bool has_corner = is_index_name(lower_case(names[0]));
  if (has_corner) names.erase(names.begin());
  if (!counts_up(names) || !(has_corner || is_indented)) return false;
  // Empty cells make a row shorter.
  size_t row = 1;
  while (has_corner && row + 1 < size() && cells_of((*this)[row]).size() <= names.size()) ++row;
  if (cells_of((*this)[row]).size() != names.size() + 1) return false;
  rows_.pop_front();
  if (counts_up(first_column())) return true;
  rows_.push_front(header);
  return false;
}

// pandas leaves the name of its index empty, and R leaves it out and puts the index in quotes.
bool Table::header_names_index() const {
  if (headings_.empty() || (*this)[0].size() > kMaxRowBytes) return false;
  const size_t columns = cells_of((*this)[0]).size();
  const Heading& heading = headings_[0];
  const Cells names = names_in(heading, columns);
  if (columns < 2 || names.empty()) return false;
  const bool is_delimited = delimiter_of(heading.text) != ' ' || heading.text[0] == '\t';
  if (names.size() >= columns && is_delimited && (names[0].empty() || names[0] == "unnamed: 0")) return true;
  const bool is_named = names.size() == columns && is_index_name(names[0]);
  const bool is_left_out =
      names.size() + 1 == columns && (heading.text[0] == '\t' || (heading.text[0] == '"' && (*this)[0][0] == '"'));
  return (is_named || is_left_out) && counts_up(first_column());
}

void Table::drop_first_column() {
  index_ = first_column();
  for (Place& place : rows_) {
    const std::string_view row = std::string_view(text_).substr(place.start, place.size);
    const char delimiter = delimiter_of(row);
    const size_t end = row.find(delimiter, row[0] == '"' ? row.find('"', 1) : row[0] == '|' ? 1 : 0);
    if (end == std::string_view::npos) refuse("line {}: this row has an index and nothing else", place.line);
    const size_t dropped = delimiter == '|' ? end : end + 1;
    place = {place.line, static_cast<uint32_t>(place.start + dropped), static_cast<uint32_t>(place.size - dropped), 0,
             static_cast<uint16_t>(row.substr(dropped).starts_with('\t'))};
  }
}

// Tabs before the first entry are a margin if all rows have them, and otherwise empty cells.
void Table::require_one_margin() const {
  if (text_.find('\t') == std::string::npos) return;
  std::optional<size_t> margin;
  for_each_row([&](size_t row, std::string_view text) {
    if (text.find('\t') == std::string_view::npos) return;
    if (margin.value_or(rows_[row].tabs) != rows_[row].tabs)
      refuse("this row or one above begins with an empty entry; fill it in");
    margin = rows_[row].tabs;
  });
}

void Table::require_width(size_t row, size_t entries, size_t of_first) const {
  if (entries == of_first) return;
  refuse("this row has {} entries, but that on line {} has {}; fill in any that are empty{}", entries, line(0),
         of_first, row == 1 ? ", or if that line is a title, start it with #" : "");
}

Cells Table::names_in(const Heading& heading, size_t columns) const {
  const std::string text = lower_case(heading.text);
  Cells names = delimiter_of(text) == ' ' ? names_between_blanks(trimmed(text), columns + (index_.empty() ? 0 : 1))
                                          : cells_of(text);
  if (!index_.empty() && names.size() > columns) names.erase(names.begin());
  return names;
}

void Table::refuse_other_readings(size_t columns, size_t least_indexed) const {
  if (!is_bare_ || size() < 2 || !index_.empty()) return;
  const Cells names = headings_.empty() ? Cells() : names_in(headings_[0], columns);
  // Its empty entries would pass for trailing commas.
  const bool is_title = !names.empty() && !headings_[0].is_comment;
  if (is_title && names.size() > columns && headings_[0].text.find(' ') == std::string::npos)
    refuse("line {}: this names {} columns, but the rows have {}; fill in the empty entries, or start a title with #",
           headings_[0].line, names.size(), columns);
  refuse_gaps(columns);
  if (columns < 2 || (names.size() == columns && have_one_stem(names[0], names[1]))) return;
  const Cells first = cells_of((*this)[0]);
  const bool gives_size =
      columns == 2 && first.size() == 2 && integer_in(first[0]) == size() - 1 && integer_in(first[1]) == columns;
  if (gives_size || (columns > 2 && counts_up(first))) {
    refuse(
        "line {}: this could be a title that {}, or the first row; start it with # for the one, and for the other {}",
        line(0), gives_size ? "gives the size" : "numbers the columns", kInBrackets);
  }
  const Cells left = first_column();
  const bool is_unnamed = is_title && names.size() > 1 && names.size() + 1 == columns;
  const bool is_named = names.size() == columns && (names[0] == "index" || names[0] == "id" || names[0] == "row");
  if (is_named || (counts_up(left) && (size() > 2 || is_unnamed || (size() >= least_indexed && left[0] == "0")))) {
    refuse(
        "line {}: the first column could be an index of the rows, or part of them; remove it for the one, and for the "
        "other {}",
        line(0), kInBrackets);
  }
}

// Where spaces line the entries up, empty cells show as more columns than a row has entries.
void Table::refuse_gaps(size_t columns) const {
  if (delimiter_of((*this)[0]) != ' ' || text_.find("   ") == std::string::npos) return;
  std::string shadow;
  for_each_row([&](size_t row, std::string_view text) {
    shadow.resize(std::max(shadow.size(), rows_[row].spaces + text.size()), ' ');
    for (size_t at = 0; at < text.size(); ++at) {
      if (text[at] != ' ') shadow[rows_[row].spaces + at] = '0';
    }
  });
  // Rows that are merely joined by several spaces have equal gaps, however their entries fall.
  const auto has_equal_gaps = [&](const Place& place) {
    std::set<size_t> gaps;
    const std::string_view row = std::string_view(text_).substr(place.start, place.size);
    for (size_t at = row.find(' '); at != std::string_view::npos; at = row.find(' ', row.find_first_not_of(' ', at)))
      gaps.insert(row.find_first_not_of(' ', at) - at);
    return gaps.size() < 2;
  };
  if (cells_of(shadow).size() <= columns || std::ranges::all_of(rows_, has_equal_gaps)) return;
  refuse("line {}: the entries line up in {} columns, but each row has {}; fill in the gaps, or if there are none, {}",
         line(0), cells_of(shadow).size(), columns, kInBrackets);
}

}  // namespace fecsim::text
