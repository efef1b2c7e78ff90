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

// Whether each block is a sum of circulants, and is sent or not as a whole.
bool has_blocks_of(const Lists& rows, const std::vector<bool>& is_sent, size_t z) {
  const auto next = [z](size_t index) { return index - index % z + (index + 1) % z; };
  for (size_t j = 0; j < is_sent.size(); ++j) {
    if (is_sent[j] != is_sent[next(j)]) return false;
  }
  for (size_t i = 0; i < rows.size(); ++i) {
    const auto moves_along = [&](Symbol j) { return std::ranges::binary_search(rows[next(i)], next(j)); };
    if (!std::ranges::all_of(rows[i], moves_along)) return false;
  }
  return true;
}

bool has_sums(const Lists& rows, size_t z) {
  return std::ranges::any_of(rows, [z](const Word& row) {
    return std::ranges::adjacent_find(row, {}, [z](Symbol j) { return j / z; }) != row.end();
  });
}

// The largest that serves, which may be 1. Other programs read no sums of circulants, so those are the last resort.
std::optional<size_t> block_size(const Lists& rows, const std::vector<bool>& is_sent) {
  constexpr size_t kMostBlocks = size_t{1} << 24;
  const size_t largest = std::gcd(rows.size(), is_sent.size());
  std::optional<size_t> with_sums;
  for (size_t z = largest; z > 0 && rows.size() / z * (is_sent.size() / z) <= kMostBlocks; --z) {
    if (largest % z != 0 || !has_blocks_of(rows, is_sent, z)) continue;
    if (!has_sums(rows, z)) return z;
    if (!with_sums) with_sums = z;
  }
  return with_sums;
}

// The first row of a block has its ones at the shifts.
std::string shifts_text(const Word& first_row, size_t columns, size_t z) {
  std::string text;
  auto one = first_row.begin();
  for (size_t start = 0; start < columns; start += z) {
    Word shifts;
    for (; one != first_row.end() && *one < start + z; ++one) shifts.push_back(*one - start);
    if (start > 0) text += ' ';
    text += shifts.empty() ? "-1" : fmt::to_string(fmt::join(shifts, "&"));
  }
  return text;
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

void write_quasi_cyclic(const MatrixRows& matrix, const LineWriter& write) {
  Lists rows;
  for (size_t i = 0; i < matrix.rows; ++i) rows.push_back(support_of(matrix, i));
  std::vector<bool> is_sent(matrix.columns, true);
  for (const size_t column : matrix.unsent) is_sent[column] = false;
  const std::optional<size_t> size = block_size(rows, is_sent);
  if (!size) {
    refuse(
        "--export: this matrix is not made of circulants that are sent whole, or has too many blocks, so a .qc file "
        "cannot hold it; write .alist or .mtx");
  }
  const size_t z = *size;
  write(fmt::format("{} {} {}", matrix.columns / z, matrix.rows / z, z));
  for (size_t i = 0; i < matrix.rows; i += z) write(shifts_text(rows[i], matrix.columns, z));
  Word sent;
  for (size_t j = 0; j < matrix.columns; j += z) sent.push_back(is_sent[j] ? 1 : 0);
  if (!matrix.unsent.empty()) write(spaced(sent));
}

// Lists count from 1, and are padded with zeros to the longest, as MacKay's are. Over a larger field, each place is
// followed by 1 + its entry's logarithm.
void write_alist(const MatrixRows& matrix, const Field& field, const LineWriter& write) {
  const bool is_binary = field.q() == 2;
  const size_t each = is_binary ? 1 : 2;
  Lists columns(matrix.columns);
  Lists rows(matrix.rows);
  for (size_t i = 0; i < matrix.rows; ++i) {
    const Word entries = is_binary ? Word() : matrix.row(i);
    for (const Symbol j : support_of(matrix, i)) {
      rows[i].push_back(j + 1);
      columns[j].push_back(i + 1);
      if (is_binary) continue;
      for (Word* list : {&rows[i], &columns[j]}) list->push_back(1 + field.log(entries[j]));
    }
  }
  const auto weights = [&](const Lists& lists) {
    Word sizes = sizes_of(lists);
    for (Symbol& size : sizes) size /= each;
    return sizes;
  };
  const auto longest = [&](const Lists& lists) { return std::max<Symbol>(1, std::ranges::max(weights(lists))); };
  write(fmt::format("{} {}{}", matrix.columns, matrix.rows, is_binary ? "" : fmt::format(" {}", field.q())));
  write(fmt::format("{} {}", longest(columns), longest(rows)));
  write(spaced(weights(columns)));
  write(spaced(weights(rows)));
  for (const Lists* lists : {&columns, &rows}) {
    const size_t length = longest(*lists) * each;
    for (Word list : *lists) {
      list.resize(length);
      write(spaced(list));
    }
  }
}

}  // namespace fecsim
