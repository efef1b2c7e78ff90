#include "sim/text/alist.hpp"

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::text {
namespace {

// The columns or the rows.
struct Side {
  const char* name;
  size_t count;
  Word weights = {};
  size_t weights_line = 0;
};

struct AlistLine {
  size_t number;
  Word entries;
};

class AlistReader {
 public:
  AlistReader(std::string_view text, const SizeCheck& check_size) {
    constexpr size_t kMostLines = 2 * (kMaxSparseLength + kMaxMatrixRows);
    read_rows(text, [&](const TextRow& row) {
      if (lines_.size() == kMostLines) refuse("the alist has more than the limit of {} lines", kMostLines);
      lines_.push_back({row.line, parse_row(row.text, LoneDigits::one_number, kMaxSparseLength)});
      if (const Word& size = lines_[0].entries; lines_.size() == 1 && size.size() == 2) check_size(size[1], size[0]);
    });
  }

  SparseMatrix read() {
    const Word size = read_pair("the numbers of columns and rows");
    if (weight(size) != 2) refuse_line("an alist has at least one column and one row");
    Side columns{"column", size[0]};
    Side rows{"row", size[1]};
    const Word largest = read_pair("the largest column and row weights");
    read_weights(columns, largest[0]);
    read_weights(rows, largest[1]);

    std::vector<SparseMatrix::Indices> by_column;
    for (size_t j = 0; j < columns.count; ++j) {
      for (Symbol& i : by_column.emplace_back(read_list(columns, j, rows))) --i;
    }
    SparseMatrix matrix = SparseMatrix(rows.count, std::move(by_column)).transposed();
    for (size_t i = 0; i < rows.count; ++i) {
      if (matrix[i].size() == rows.weights[i]) continue;
      refuse("line {}: row {} has weight {} here, but {} in the column lists", rows.weights_line, i + 1,
             rows.weights[i], matrix[i].size());
    }
    if (ahead()) check_row_lists(matrix, rows, columns);
    if (ahead()) refuse("line {}: the alist is complete before this line; remove the rest", ahead()->number);
    return matrix;
  }

 private:
  template <class... Values>
  [[noreturn]] void refuse_line(fmt::format_string<Values...> cause, Values&&... values) const {
    refuse("line {}: {}", line_, fmt::format(cause, std::forward<Values>(values)...));
  }

  const AlistLine* ahead() const { return next_ < lines_.size() ? &lines_[next_] : nullptr; }

  Word read_line(std::string_view wanted) {
    if (!ahead()) refuse_line("the alist ends here, before {}", wanted);
    line_ = ahead()->number;
    return std::move(lines_[next_++].entries);
  }

  Word read_pair(std::string_view wanted) {
    Word pair = read_line(wanted);
    if (pair.size() != 2) refuse_line("a binary alist has {} here: 2 numbers, not {}", wanted, pair.size());
    return pair;
  }

  // They may run over several lines.
  void read_weights(Side& side, Symbol largest) {
    while (side.weights.size() < side.count) {
      for (const Symbol weight : read_line(fmt::format("the last {} weight", side.name))) {
        if (weight > largest)
          refuse_line("the {} weight {} is above the alist's largest, {}", side.name, weight, largest);
        side.weights.push_back(weight);
      }
      if (side.weights_line == 0) side.weights_line = line_;
    }
    if (side.weights.size() != side.count) {
      refuse("line {}: expected the alist's {} {} weights, but found {} by the end of line {}", side.weights_line,
             side.count, side.name, side.weights.size(), line_);
    }
  }

  Word read_list(const Side& side, size_t index, const Side& other) {
    // With no padding an empty list is a blank line, which is never seen.
    const bool padding_follows = ahead() && weight(ahead()->entries) == 0;
    if (side.weights[index] == 0 && !padding_follows) return {};
    Word list = read_line(fmt::format("the list of {} {}", side.name, index + 1));
    std::erase(list, 0);
    if (list.size() != side.weights[index]) {
      refuse_line("{} {} has weight {}, but lists {}; an alist counts {}s from 1, and 0 is padding", side.name,
                  index + 1, side.weights[index], list.size(), other.name);
    }
    std::ranges::sort(list);
    if (!list.empty() && list.back() > other.count) {
      refuse_line("{} {} lists {} {}, but there are only {}", side.name, index + 1, other.name, list.back(),
                  other.count);
    }
    if (const auto twice = std::ranges::adjacent_find(list); twice != list.end()) {
      refuse_line("{} {} lists {} {} twice", side.name, index + 1, other.name, *twice);
    }
    return list;
  }

  void check_row_lists(const SparseMatrix& matrix, const Side& rows, const Side& columns) {
    for (size_t i = 0; i < rows.count; ++i) {
      for (const Symbol j : read_list(rows, i, columns)) {
        if (!std::ranges::binary_search(matrix[i], j - 1))
          refuse_line("row {0} lists column {1}, but column {1} does not list row {0}", i + 1, j);
      }
    }
  }

  std::vector<AlistLine> lines_;
  size_t next_ = 0;
  size_t line_ = 1;
};

}  // namespace

SparseMatrix parse_alist(std::string_view text, const SizeCheck& check_size) {
  return AlistReader(text, check_size).read();
}

}  // namespace fecsim::text
