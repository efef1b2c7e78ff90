// Finds the rows of a table in text, as people, spreadsheets, NumPy and MATLAB write it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>
#include "codes/core/error.hpp"

namespace fecsim::text {

// What a word processor or a web page puts for a space, a minus or a quote, and marks that show as nothing. All become
// plain.
std::string in_plain_signs(std::string_view text);

struct TextRow {
  size_t line;            // on which it ends, from 1
  std::string_view text;  // its entries, with no brackets or comment; valid during the visit only
  bool bracketed;
  std::string_view indent;
};

// A title or a comment, without the sign that starts that.
struct Heading {
  size_t line;
  std::string text;
  bool is_comment;
};

// Runs `work`, and begins any refusal with "line N: ".
template <class Work>
void at_line(size_t line, const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    refuse("line {}: {}", line, error.what());
  }
}

// Passes over titles, comments, rules and blank rows. A row ends with its line, at a closing bracket, or at a semicolon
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

  // The last lines of text above the first row, one of which may name the columns.
  const std::vector<Heading>& above() const { return above_; }
  // Of the last title, or 0.
  size_t heading_line() const { return heading_line_; }

 private:
  void read_content(std::string_view text);
  std::string_view without_comment(std::string_view text);
  bool is_record(std::string_view text);
  void note_above(std::string_view text);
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
  std::vector<Heading> above_;
  bool has_labels_ = false;
  bool has_type_ = false;  // Octave's "# type:" has been seen

  std::string pending_;  // a row between brackets, so far
  size_t depth_ = 0;
  size_t outer_pairs_ = 0;
  size_t bracketed_rows_ = 0;
  bool in_call_ = false;  // within array( and its )
  bool runs_on_ = false;  // lines do not end rows
};

inline void read_rows(std::string_view text, const RowReader::Visit& visit) { RowReader(visit).read(text); }

}  // namespace fecsim::text
