#include "sim/text/quasi_cyclic.hpp"

#include <tuple>

#include "codes/graph/lifting.hpp"
#include "sim/text/number_rows.hpp"
#include "sim/text/rows.hpp"

namespace fecsim::text {

GivenChecks parse_quasi_cyclic(std::string_view text, const SizeCheck& check_size) {
  size_t columns = 0;
  size_t rows = 0;
  size_t z = 0;
  size_t ones = 0;
  std::vector<Integers> shifts;
  std::optional<Integers> punctured;
  read_rows(text, [&](const TextRow& row) {
    const Integers line = whole_numbers_in(row.text);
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
      if (least < -1) refuse("{} is no shift; write -1 for a zero block", least);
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
  return {lift(shifts, z), punctured.value_or(Integers())};
}

}  // namespace fecsim::text
