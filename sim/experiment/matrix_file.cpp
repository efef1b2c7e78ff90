#include "sim/experiment/matrix_file.hpp"

#include "sim/experiment/alist.hpp"
#include "sim/experiment/matrix_text.hpp"
#include "sim/experiment/text_file.hpp"

namespace fecsim::experiment {
namespace {

// Gathers rows. A row ends with its line or at "]"; between brackets it may run on, as NumPy prints long rows.
class DenseReader {
 public:
  Matrix read(std::string_view text) {
    Lines lines(text);
    while (const std::optional<Line> line = lines.next()) {
      line_ = line->number;
      try {
        read_line(line->text);
      } catch (const InputError& error) {
        refuse("line {}: {}", line_, error.what());
      }
    }
    if (depth_ > 0) refuse("line {}: a \"[\" is never closed; is the file cut short?", line_);
    if (entries_.empty()) refuse("the file has no rows");
    Matrix matrix(entries_.size() / columns_, columns_);
    for (size_t i = 0; i < matrix.rows(); ++i) std::copy_n(&entries_[i * columns_], columns_, matrix[i].begin());
    return matrix;
  }

 private:
  void read_line(std::string_view text) {
    const auto is_bracket = [](char letter) { return letter == '[' || letter == ']'; };
    for (bool after_close = false;;) {
      const size_t bracket = std::ranges::find_if(text, is_bracket) - text.begin();
      std::string_view piece = trimmed(text.substr(0, bracket));
      if (after_close && (piece.starts_with(',') || piece.starts_with(';'))) piece.remove_prefix(1);
      read_piece(piece);
      if (bracket == text.size()) break;
      after_close = text[bracket] == ']';
      if (after_close && depth_ == 0) refuse(R"(this "]" has no "[")");
      end_row();
      depth_ += after_close ? -1 : 1;
      if (depth_ == 0) close_outer_bracket();
      text.remove_prefix(bracket + 1);
    }
    if (depth_ < 2) end_row();
  }

  // Semicolons set entries apart in a CSV file, and rows in MATLAB's [1 0 1; 0 1 1].
  void read_piece(std::string_view text) {
    for (size_t end = 0; depth_ > 0 && (end = text.find(';')) != std::string_view::npos; text.remove_prefix(end + 1)) {
      extend_row(text.substr(0, end));
      end_row();
    }
    extend_row(text);
  }

  // Several outer pairs of brackets are a row each. If one holds more, it may be a row that was wrapped.
  void close_outer_bracket() {
    if (++outer_pairs_ > 1 && entries_.size() != outer_pairs_ * columns_) {
      refuse("these brackets hold neither one row each nor the whole matrix; put each row on one line");
    }
  }

  void extend_row(std::string_view text) {
    if (text.empty()) return;
    const Word more = parse_row(text, entries_.size() == row_start_ ? LoneDigits::separate : LoneDigits::one_number);
    entries_.insert(entries_.end(), more.begin(), more.end());
    if (entries_.size() > Matrix::kMaxEntries) refuse("the matrix has more than {} entries", Matrix::kMaxEntries);
  }

  void end_row() {
    const size_t length = entries_.size() - row_start_;
    if (length == 0) return;
    if (columns_ == 0) {
      columns_ = length;
      first_line_ = line_;
    }
    if (length != columns_) {
      refuse(
          "this row has {} entries, but that on line {} has {}; make the rows equally long, and start a heading "
          "with #",
          length, first_line_, columns_);
    }
    row_start_ = entries_.size();
  }

  Word entries_;
  size_t row_start_ = 0;
  size_t columns_ = 0;
  size_t line_ = 0;
  size_t first_line_ = 0;
  size_t outer_pairs_ = 0;
  int depth_ = 0;
};

// Two lines of two positive integers, as an alist begins.
bool begins_like_alist(std::string_view text) {
  Lines lines(text);
  for (int i = 0; i < 2; ++i) {
    const std::optional<Line> line = lines.next();
    if (!line) return false;
    const Word row = parse_row(line->text, LoneDigits::one_number);
    if (row.size() != 2 || weight(row) != 2) return false;
  }
  return true;
}

template <class Work>
bool succeeds(const Work& work) {
  try {
    return work();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Matrix read_matrix_file(const std::filesystem::path& file) {
  const std::string text = read_text_file(file);
  if (lower_case(file.extension().string()) == ".alist") return parse_alist(text);
  if (!succeeds([&] { return begins_like_alist(text); })) return DenseReader().read(text);
  if (!succeeds([&] { return DenseReader().read(text).rows() > 0; })) return parse_alist(text);
  if (succeeds([&] { return parse_alist(text).rows() > 0; })) {
    refuse("line 1: this could be an alist or a matrix of two columns; name it .alist, or put the rows in brackets");
  }
  return DenseReader().read(text);
}

}  // namespace fecsim::experiment
