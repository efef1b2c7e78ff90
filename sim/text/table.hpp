// The one reader of tables: it finds the rows, the header that names their columns, and any index. What the cells mean
// is left to the caller.
#pragma once

#include <deque>

#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"

namespace fecsim::text {

// Whether they run 0, 1, 2... or 1, 2, 3...
bool counts_up(const Cells& cells);

class Table {
 public:
  // Refuses one with no rows. A first column that the header calls an index is left out.
  explicit Table(std::string_view text);

  size_t size() const { return rows_.size(); }
  size_t line(size_t row) const { return rows_[row].line; }
  std::string_view operator[](size_t row) const;
  // With no brackets, which would say that all of it is data.
  bool is_bare() const { return is_bare_; }

  // `visit(index, text)`. Its refusals are given the line.
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    for (size_t row = 0; row < size(); ++row) at_line(line(row), [&] { visit(row, (*this)[row]); });
  }
  // For a row that is being visited.
  void require_width(size_t row, size_t entries, size_t of_first) const;

  // The lines of text above the rows, the nearest first.
  const std::vector<Heading>& headings() const { return headings_; }
  // What one of them would call so many columns, in lower case. There may be more names, or fewer.
  Cells names_in(const Heading& heading, size_t columns) const;

  // Refuses a bare table with equal rows that may have lost empty cells, or may hold the numbers of its rows or
  // columns. Fewer than `least_indexed` rows are not suspected of an index.
  void refuse_other_readings(size_t columns, size_t least_indexed = 3) const;
  Cells first_column() const;
  // The column that was left out, if any.
  const Cells& index() const { return index_; }

 private:
  struct Place {
    uint32_t line;
    uint32_t start;
    uint32_t size;
    uint16_t spaces;  // of its indent
    uint16_t tabs;
  };

  bool take_numbered_header();
  bool header_names_index() const;
  void drop_first_column();
  void require_one_margin() const;
  void refuse_gaps(size_t columns) const;

  std::string text_;
  std::deque<Place> rows_;
  std::vector<Heading> headings_;
  bool is_bare_ = true;
  Cells index_;
};

}  // namespace fecsim::text
