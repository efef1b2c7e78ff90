#include "sim/cli/output/matrix_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace fecsim {
namespace {

using Lists = std::vector<Word>;

std::string spaced(const Word& numbers) { return fmt::format("{}", fmt::join(numbers, " ")); }

Word sizes_of(const Lists& lists) {
  Word sizes;
  for (const Word& list : lists) sizes.push_back(list.size());
  return sizes;
}

}  // namespace

void write_dense(const MatrixRows& matrix, const LineWriter& write) {
  for (size_t i = 0; i < matrix.rows; ++i) write(spaced(matrix.row(i)));
}

// Lists count from 1, and are padded with zeros to the longest, as MacKay's are.
void write_alist(const MatrixRows& matrix, const LineWriter& write) {
  Lists columns(matrix.columns);
  Lists rows(matrix.rows);
  for (size_t i = 0; i < matrix.rows; ++i) {
    const auto add = [&](size_t j) {
      rows[i].push_back(j + 1);
      columns[j].push_back(i + 1);
    };
    if (matrix.sparse) std::ranges::for_each((*matrix.sparse)[i], add);
    const Word row = matrix.sparse ? Word() : matrix.row(i);
    for (size_t j = 0; j < row.size(); ++j) {
      if (row[j] != 0) add(j);
    }
  }
  const auto longest = [](const Lists& lists) { return std::max<Symbol>(1, std::ranges::max(sizes_of(lists))); };
  write(fmt::format("{} {}", matrix.columns, matrix.rows));
  write(fmt::format("{} {}", longest(columns), longest(rows)));
  write(spaced(sizes_of(columns)));
  write(spaced(sizes_of(rows)));
  for (const Lists* lists : {&columns, &rows}) {
    const size_t length = longest(*lists);
    for (Word list : *lists) {
      list.resize(length);
      write(spaced(list));
    }
  }
}

}  // namespace fecsim
