#include "sim/text/sparse_formats.hpp"

#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {

bool is_matrix_market(std::string_view text) { return lower_case(trimmed(text).substr(0, 14)) == "%%matrixmarket"; }

// Eigen's reader takes a pattern or an array for coordinates, and reads on past a bad entry, so it is no use here.
SparseMatrix parse_matrix_market(std::string_view text, const SizeCheck& check_size, LargerEntries* larger) {
  size_t line = 0;
  std::string banner;
  for (; banner.empty() && !text.empty(); ++line) banner = lower_case(trimmed(take_until('\n', text)).substr(0, 200));
  const auto says = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
  const bool is_array = says("array");
  const bool is_pattern = says("pattern");
  const bool is_symmetric = says("symmetric");
  if (!is_matrix_market(banner) || is_array == says("coordinate") || (is_array && is_pattern))
    refuse("line {}: a Matrix Market file starts like %%MatrixMarket matrix coordinate integer general", line);
  if (says("complex") || says("skew") || says("hermitian"))
    refuse("line {}: a code's matrix is general or symmetric, and not complex", line);

  std::vector<SparseMatrix::Indices> rows;
  size_t columns = 0;
  size_t entries = 0;
  const auto read_size = [&](const Integers& size) {
    if (size.size() != (is_array ? 2 : 3) || std::min(size[0], size[1]) < 1 || size.back() < 0)
      refuse("expected the numbers of rows and columns{}", is_array ? "" : ", and of entries");
    check_size(size[0], size[1]);
    if (is_symmetric && size[0] != size[1]) refuse("a symmetric matrix is square");
    rows.resize(size[0]);
    columns = size[1];
    entries = !is_array ? size[2] : is_symmetric ? columns * (columns + 1) / 2 : rows.size() * columns;
  };
  size_t ones = 0;
  const auto set = [&](size_t row, size_t column, int64_t value) {
    if (value > 1) larger->push_back({row, column, static_cast<Symbol>(value)});
    require_few_ones(++ones);
    rows[row].push_back(column);
  };
  size_t seen = 0;
  std::pair<size_t, size_t> next;  // an array goes column by column; a symmetric one, from the diagonal down
  const auto read_entry = [&](const Integers& numbers) {
    if (seen++ == entries) refuse("the file promises {} entries, and this is one more", entries);
    const size_t expected = is_array ? 1 : is_pattern ? 2 : 3;
    if (numbers.size() != expected) refuse("an entry here has {} numbers, not {}", expected, numbers.size());
    const int64_t value = is_pattern ? 1 : numbers.back();
    if (value < 0 || value > kMaxSymbol || (value > 1 && larger == nullptr))
      refuse("the entry {} is not {}", value, larger == nullptr ? "0 or 1" : "a symbol");
    const auto [row, column] = is_array ? next : std::pair<size_t, size_t>(numbers[0] - 1, numbers[1] - 1);
    if (++next.first == rows.size()) next = {is_symmetric ? next.second + 1 : 0, next.second + 1};
    if (row >= rows.size() || column >= columns)
      refuse("({}, {}) is outside the {} by {} matrix, whose rows and columns count from 1", numbers[0], numbers[1],
             rows.size(), columns);
    if (value != 0) set(row, column, value);
    if (value != 0 && is_symmetric && row != column) set(column, row, value);
  };
  while (!text.empty()) {
    const std::string_view row = trimmed(take_until('\n', text));
    at_line(++line, [&] {
      if (!row.empty() && row[0] != '%')
        rows.empty() ? read_size(whole_numbers_in(row)) : read_entry(whole_numbers_in(row));
    });
  }
  if (rows.empty() || seen < entries) refuse("the file ends after {} of its {} entries", seen, entries);
  SparseMatrix matrix(columns, std::move(rows));
  if (matrix.ones() != ones) refuse("an entry is given twice; list each once");
  return matrix;
}

}  // namespace fecsim::text
