#include "sim/text/sparse_formats.hpp"

#include <tuple>

#include "codes/graph/lifting.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

int64_t shift_in(std::string_view cell, size_t index) {
  constexpr std::string_view kZeroBlocks[] = {"-", "--", "nan", "na"};
  const int64_t shift = std::ranges::count(kZeroBlocks, lower_case(cell)) > 0 ? -1 : integer_in(cell).value_or(-2);
  if (shift < -1) refuse_cell(cell, index, "a shift is a whole number, or -1 for a zero block", "-1 for a zero block");
  return shift;
}

// A cell such as 3&7 is a sum of circulants.
void add_circulants(std::string_view cell, size_t row, size_t column, std::vector<Circulant>& circulants) {
  if (cell.find('&') == std::string_view::npos) {
    if (const int64_t shift = shift_in(cell, column); shift >= 0)
      circulants.push_back({row, column, static_cast<size_t>(shift)});
    return;
  }
  for (size_t start = 0, end = 0; start <= cell.size(); start = end + 1) {
    end = std::min(cell.find('&', start), cell.size());
    const std::optional<Symbol> shift = symbol_in(cell.substr(start, end - start));
    if (!shift) refuse_cell(cell, column, "a sum of circulants is written as 3&7");
    circulants.push_back({row, column, *shift});
  }
}

}  // namespace

Integers shifts_in(std::string_view row) {
  Integers shifts;
  for (const std::string& cell : cells_of(row, kMaxSparseLength)) shifts.push_back(shift_in(cell, shifts.size()));
  return shifts;
}

GivenChecks parse_quasi_cyclic(std::string_view text, const SizeCheck& check_size) {
  size_t columns = 0;
  size_t rows = 0;
  size_t z = 0;
  size_t rows_read = 0;
  std::vector<Circulant> circulants;
  std::optional<Integers> punctured;
  read_rows(text, [&](const TextRow& row) {
    if (z == 0) {
      const Integers line = shifts_in(row.text);
      if (line.size() != 3 || std::ranges::min(line) < 1)
        refuse(
            "a .qc file starts with three positive numbers: its block columns, its block rows and the size of a block");
      std::tie(columns, rows, z) = std::tuple(line[0], line[1], line[2]);
      return check_size(rows * z, columns * z);
    }
    if (punctured) refuse("the matrix is complete before this line; remove the rest");
    const Cells cells = cells_of(row.text, kMaxSparseLength);
    for (size_t column = 0; column < cells.size() && rows_read < rows; ++column)
      add_circulants(cells[column], rows_read, column, circulants);
    if (cells.size() != columns)
      refuse("this line has {} entries, but there are {} block columns", cells.size(), columns);
    if (rows_read < rows) {
      ++rows_read;
      return require_few_ones(z * circulants.size());
    }
    const Integers line = shifts_in(row.text);
    if (const auto [least, most] = std::ranges::minmax(line); least < 0 || most > 1)
      refuse("after its {} block rows, a line may only give 1 or 0 for each block column: sent or not", rows);
    punctured.emplace();
    for (size_t column = 0; column < columns * z; ++column) {
      if (line[column / z] == 0) punctured->push_back(static_cast<int64_t>(column));
    }
  });
  if (z == 0 || rows_read < rows) refuse("the file ends after {} of its {} block rows", rows_read, rows);
  const bool has_long_shifts = std::ranges::any_of(circulants, [&](const Circulant& each) { return each.shift >= z; });
  return {lift(rows, columns, circulants, z), punctured.value_or(Integers()), has_long_shifts};
}

}  // namespace fecsim::text
