// Finds the rows of a table in text, as people, spreadsheets, NumPy and MATLAB write it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace fecsim::text {

// What a word processor or a web page puts for a space, a minus or a quote, and marks that show as nothing. All become
// plain.
std::string in_plain_signs(std::string_view text);

struct TextRow {
  size_t line;            // on which it ends, from 1
  std::string_view text;  // its entries, with no brackets or comment; valid during the visit only
  bool bracketed;
};

// Passes over titles, comments and blank rows. A row ends with its line, at a closing bracket, or at a semicolon
// between brackets; in inner brackets it may run over lines, as NumPy prints long rows.
// Each refusal, the visitor's too, begins "line N: ".
class RowReader {
 public:
  using Visit = std::function<void(const TextRow&)>;

  explicit RowReader(Visit visit) : visit_(std::move(visit)) {}

  void read_line(std::string_view text);
  void finish() const;
  // Both of the above. Stops unfinished once it has `enough` rows.
  void read(std::string_view text, size_t enough = SIZE_MAX);

  // The last line of any title, which may name the columns.
  const std::string& heading() const { return heading_; }
  size_t heading_line() const { return heading_line_; }

 private:
  void read_content(std::string_view text);
  std::string_view without_comment(std::string_view text);
  void check_indent(std::string_view text);
  bool take_title(std::string_view text);
  void take_opening(std::string_view& text);
  void read_brackets(std::string_view text);
  void close_bracket();
  void read_closing(std::string_view text);
  void read_piece(std::string_view text);
  void extend_row(std::string_view text);
  void end_row();
  void emit(std::string_view text, bool bracketed);

  Visit visit_;
  size_t line_ = 0;
  size_t rows_ = 0;
  std::string heading_;
  size_t heading_line_ = 0;
  size_t title_lines_ = 0;
  std::optional<size_t> indent_;  // of the rows that have tabs between their entries
  bool has_type_ = false;         // Octave's "# type:" has been seen

  std::string pending_;  // a row between brackets, so far
  size_t depth_ = 0;
  size_t outer_pairs_ = 0;
  size_t bracketed_rows_ = 0;
  bool in_call_ = false;  // within array( and its )
  bool runs_on_ = false;  // lines do not end rows
};

inline void read_rows(std::string_view text, const RowReader::Visit& visit) { RowReader(visit).read(text); }

}  // namespace fecsim::text
