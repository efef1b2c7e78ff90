#include "sim/text/sparse_formats.hpp"

#include <tuple>

#include "codes/graph/lifting.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {

Integers shifts_in(std::string_view row) {
  constexpr std::string_view kZeroBlocks[] = {"-", "--", "nan", "na"};
  Integers shifts;
  for (const std::string& cell : cells_of(row, kMaxSparseLength)) {
    const int64_t shift = std::ranges::count(kZeroBlocks, lower_case(cell)) > 0 ? -1 : integer_in(cell).value_or(-2);
    if (shift < -1)
      refuse_cell(cell, shifts.size(), "a shift is a whole number, or -1 for a zero block", "-1 for a zero block");
    shifts.push_back(shift);
  }
  return shifts;
}

GivenChecks parse_quasi_cyclic(std::string_view text, const SizeCheck& check_size) {
  size_t columns = 0;
  size_t rows = 0;
  size_t z = 0;
  size_t ones = 0;
  bool has_long_shifts = false;
  std::vector<Integers> shifts;
  std::optional<Integers> punctured;
  read_rows(text, [&](const TextRow& row) {
    const Integers line = shifts_in(row.text);
    const auto [least, most] = std::ranges::minmax(line);
    if (z == 0) {
      if (line.size() != 3 || least < 1)
        refuse(
            "a .qc file starts with three positive numbers: its block columns, its block rows and the size of a block");
      std::tie(columns, rows, z) = std::tuple(line[0], line[1], line[2]);
      return check_size(rows * z, columns * z);
    }
    if (punctured) refuse("the matrix is complete before this line; remove the rest");
    if (line.size() != columns)
      refuse("this line has {} entries, but there are {} block columns", line.size(), columns);
    if (shifts.size() < rows) {
      has_long_shifts = has_long_shifts || static_cast<size_t>(most + 1) > z;
      require_few_ones(ones += z * (line.size() - std::ranges::count(line, -1)));
      return shifts.push_back(line);
    }
    if (least < 0 || most > 1)
      refuse("after its {} block rows, a line may only give 1 or 0 for each block column: sent or not", rows);
    punctured.emplace();
    for (size_t column = 0; column < columns * z; ++column) {
      if (line[column / z] == 0) punctured->push_back(static_cast<int64_t>(column));
    }
  });
  if (z == 0 || shifts.size() < rows) refuse("the file ends after {} of its {} block rows", shifts.size(), rows);
  return {lift(shifts, z), punctured.value_or(Integers()), has_long_shifts};
}

}  // namespace fecsim::text
