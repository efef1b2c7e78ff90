#include "sim/text/sparse_formats.hpp"

#include <map>
#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "sim/text/algebra.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::text {
namespace {

// The columns or the rows.
struct Side {
  const char* name;
  size_t count;
  Symbol largest = 0;
  Word weights = {};  // empty if the file has none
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
      if (const Word& size = lines_[0].entries; lines_.size() == 1 && size.size() >= 2) check_size(size[1], size[0]);
    });
  }

  SparseMatrix read(bool has_weights, LargerEntries* larger) {
    next_ = 0;
    entries_.clear();
    Word size = read_line("the numbers of columns and rows");
    if (size.size() == 3 && size[2] > 1) {
      field_ = FieldOfMatrices::of_size(size[2]);
      size.pop_back();
    }
    if (size.size() != 2)
      refuse_line("an alist has the numbers of columns and rows here, and perhaps q: 2 or 3 numbers, not {}",
                  size.size());
    if (weight(size) != 2) refuse_line("an alist has at least one column and one row");
    Side columns{"column", size[0]};
    Side rows{"row", size[1]};
    const Word largest = read_pair("the largest column and row weights");
    columns.largest = largest[0];
    rows.largest = largest[1];
    if (has_weights) {
      read_weights(columns);
      read_weights(rows);
    }

    std::vector<SparseMatrix::Indices> by_column;
    for (size_t j = 0; j < columns.count; ++j) {
      for (Symbol& i : by_column.emplace_back(read_list(columns, j, rows))) --i;
    }
    SparseMatrix matrix = SparseMatrix(rows.count, std::move(by_column)).transposed();
    for (size_t i = 0; i < rows.count; ++i) {
      if (!has_weights) rows.weights.push_back(matrix[i].size());
      if (matrix[i].size() == rows.weights[i]) continue;
      refuse("line {}: row {} has weight {} here, but {} in the column lists", rows.weights_line, i + 1,
             rows.weights[i], matrix[i].size());
    }
    if (ahead()) check_row_lists(matrix, rows, columns);
    if (ahead()) refuse("line {}: the alist is complete before this line; remove the rest", ahead()->number);
    for (const auto& [place, value] : entries_) {
      if (value == 1) continue;
      if (larger == nullptr) refuse(R"(the matrix must be binary; "linear" takes one that is not)");
      larger->push_back({place.first, place.second, value});
    }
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
    return lines_[next_++].entries;
  }

  Word read_pair(std::string_view wanted) {
    Word pair = read_line(wanted);
    if (pair.size() != 2) refuse_line("an alist has {} here: 2 numbers, not {}", wanted, pair.size());
    return pair;
  }

  // They may run over several lines.
  void read_weights(Side& side) {
    while (side.weights.size() < side.count) {
      for (const Symbol weight : read_line(fmt::format("the last {} weight", side.name))) {
        if (weight > side.largest)
          refuse_line("the {} weight {} is above the alist's largest, {}", side.name, weight, side.largest);
        side.weights.push_back(weight);
      }
      if (side.weights_line == 0) side.weights_line = line_;
    }
    if (side.weights.size() != side.count) {
      refuse("line {}: expected the alist's {} {} weights, but found {} by the end of line {}", side.weights_line,
             side.count, side.name, side.weights.size(), line_);
    }
  }

  // Leaves the places of a list that also has entries.
  Word take_entries(const Word& pairs, const Side& side, size_t index) {
    const bool is_column = side.name == std::string_view("column");
    if (pairs.size() % 2 != 0)
      refuse_line("a list has a place and then an entry, but this has {} numbers", pairs.size());
    Word places;
    for (size_t i = 0; i < pairs.size(); i += 2) {
      if (pairs[i] == 0) continue;
      if (pairs[i + 1] == 0 || pairs[i + 1] >= field_->q())
        refuse_line("an entry is 1 + its logarithm, from 1 to {}, and this has {}", field_->q() - 1, pairs[i + 1]);
      const size_t other = places.emplace_back(pairs[i]) - 1;
      const Symbol value = field_->exp(pairs[i + 1] - 1);
      if (entries_.try_emplace(is_column ? std::pair(other, index) : std::pair(index, other), value).first->second !=
          value)
        refuse_line("{} {} has another entry at {} than was listed before", side.name, index + 1, other + 1);
    }
    return places;
  }

  Word read_list(const Side& side, size_t index, const Side& other) {
    // With no padding an empty list is a blank line, which is never seen.
    const bool padding_follows = ahead() && weight(ahead()->entries) == 0;
    const bool has_weight = !side.weights.empty();
    if (has_weight && side.weights[index] == 0 && !padding_follows) return {};
    Word list = read_line(fmt::format("the list of {} {}", side.name, index + 1));
    if (field_) list = take_entries(list, side, index);
    std::erase(list, 0);
    if (list.size() > side.largest && !has_weight)
      refuse_line("{} {} is above the alist's largest weight", side.name, index + 1);
    if (has_weight && list.size() != side.weights[index]) {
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
  std::optional<Field> field_;  // if the entries are listed
  std::map<std::pair<size_t, size_t>, Symbol> entries_;
  size_t next_ = 0;
  size_t line_ = 1;
};

}  // namespace

SparseMatrix parse_alist(std::string_view text, const SizeCheck& check_size, LargerEntries* larger) {
  AlistReader reader(text, check_size);
  try {
    return reader.read(true, larger);
  } catch (const InputError& as_a_whole_one) {
    try {
      return reader.read(false, larger);
    } catch (const InputError&) {
      throw InputError("", as_a_whole_one.what());
    }
  }
}

}  // namespace fecsim::text
