#include "sim/cli/output/matrix_text.hpp"
#include "codes/core/error.hpp"
#include "codes/core/parameter.hpp"
#include "sim/text/npy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <numeric>

namespace fecsim {
namespace {

using Lists = std::vector<Word>;

std::string spaced(const Word& numbers) { return fmt::format("{}", fmt::join(numbers, " ")); }

Word sizes_of(const Lists& lists) {
  Word sizes;
  for (const Word& list : lists) sizes.push_back(list.size());
  return sizes;
}

// The columns of a row's entries that are not 0.
Word support_of(const MatrixRows& matrix, size_t i) {
  if (matrix.sparse) return {(*matrix.sparse)[i].begin(), (*matrix.sparse)[i].end()};
  const Word row = matrix.row(i);
  Word support;
  for (size_t j = 0; j < row.size(); ++j) {
    if (row[j] != 0) support.push_back(j);
  }
  return support;
}

// Such rows or columns could be read as their numbers.
bool may_look_numbered(const MatrixRows& matrix) {
  if (matrix.sparse || matrix.rows < 2) return false;
  const Word top = matrix.row(0);
  const Symbol below = matrix.row(1)[0];
  return (top.size() > 2 && top[1] == top[0] + 1 && top[2] == top[0] + 2) || (top.size() == 2 && top[1] == 2) ||
         (matrix.rows > 2 && below == top[0] + 1 && matrix.row(2)[0] == below + 1);
}

// Nothing unless each block is zero or one circulant, and is sent or not as a whole.
std::optional<std::vector<Integers>> shifts_for(const Lists& rows, const std::vector<bool>& is_sent, size_t z) {
  std::vector<Integers> shifts(rows.size() / z, Integers(is_sent.size() / z, -1));
  for (size_t j = 0; j < is_sent.size(); ++j) {
    if (is_sent[j] != is_sent[j - j % z]) return std::nullopt;
  }
  for (size_t i = 0; i < rows.size(); ++i) {
    for (const Symbol j : rows[i]) {
      int64_t& shift = shifts[i / z][j / z];
      const auto own = static_cast<int64_t>((j + z - i % z) % z);
      if (i % z == 0 && shift < 0) shift = own;
      if (shift != own || rows[i].size() != rows[i - i % z].size()) return std::nullopt;
    }
    if (rows[i].empty() != rows[i - i % z].empty()) return std::nullopt;
  }
  return shifts;
}

}  // namespace

void write_dense(const MatrixRows& matrix, const LineWriter& write) {
  if (may_look_numbered(matrix)) write(fmt::format("# c{}", fmt::join(complement({}, matrix.columns), " c")));
  for (size_t i = 0; i < matrix.rows; ++i) write(spaced(matrix.row(i)));
}

void write_matrix_market(const MatrixRows& matrix, const LineWriter& write) {
  size_t entries = 0;
  for (size_t i = 0; i < matrix.rows; ++i) entries += support_of(matrix, i).size();
  write("%%MatrixMarket matrix coordinate integer general");
  write(fmt::format("{} {} {}", matrix.rows, matrix.columns, entries));
  for (size_t i = 0; i < matrix.rows; ++i) {
    const Word row = matrix.sparse ? Word() : matrix.row(i);
    for (const Symbol j : support_of(matrix, i)) write(fmt::format("{} {} {}", i + 1, j + 1, row.empty() ? 1 : row[j]));
  }
}

std::string npy_of(const MatrixRows& matrix, size_t q) {
  const size_t bytes = q > 256 ? 2 : 1;
  if (matrix.rows * matrix.columns > Matrix::kMaxEntries)
    refuse("-o: a .npy file is dense, and this matrix has more than {} entries; write .mtx or .alist",
           Matrix::kMaxEntries);
  std::string file = text::npy_header(matrix.rows, matrix.columns, bytes);
  for (size_t i = 0; i < matrix.rows; ++i) {
    for (const Symbol entry : matrix.row(i)) {
      for (size_t byte = 0; byte < bytes; ++byte) file += static_cast<char>(entry >> 8 * byte);
    }
  }
  return file;
}

// With the largest blocks that serve, which at worst are single entries.
void write_quasi_cyclic(const MatrixRows& matrix, const LineWriter& write) {
  constexpr size_t kMostBlocks = size_t{1} << 24;
  Lists rows;
  for (size_t i = 0; i < matrix.rows; ++i) rows.push_back(support_of(matrix, i));
  std::vector<bool> is_sent(matrix.columns, true);
  for (const size_t column : matrix.unsent) is_sent[column] = false;
  const size_t largest = std::gcd(matrix.rows, matrix.columns);
  for (size_t z = largest; z > 0 && matrix.rows / z * (matrix.columns / z) <= kMostBlocks; --z) {
    const std::optional<std::vector<Integers>> shifts = largest % z == 0 ? shifts_for(rows, is_sent, z) : std::nullopt;
    if (!shifts) continue;
    write(fmt::format("{} {} {}", matrix.columns / z, matrix.rows / z, z));
    for (const Integers& row : *shifts) write(fmt::to_string(fmt::join(row, " ")));
    Word sent;
    for (size_t j = 0; j < matrix.columns; j += z) sent.push_back(is_sent[j] ? 1 : 0);
    if (!matrix.unsent.empty()) write(spaced(sent));
    return;
  }
  refuse(
      "--export: this matrix is not made of circulants that are sent whole, so a .qc file cannot hold it; write .alist "
      "or .mtx");
}

// Lists count from 1, and are padded with zeros to the longest, as MacKay's are.
void write_alist(const MatrixRows& matrix, const LineWriter& write) {
  Lists columns(matrix.columns);
  Lists rows(matrix.rows);
  for (size_t i = 0; i < matrix.rows; ++i) {
    for (const Symbol j : support_of(matrix, i)) {
      rows[i].push_back(j + 1);
      columns[j].push_back(i + 1);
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
