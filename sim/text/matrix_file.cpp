#include "sim/text/matrix_file.hpp"

#include "sim/text/algebra.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/sparse_formats.hpp"
#include "sim/text/table.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::text {
namespace {

bool is_one_run(std::string_view row) { return row.size() > 1 && std::ranges::all_of(row, is_digit); }

Matrix parse_dense(std::string_view text, size_t most_columns) {
  const Table table(with_integer_entries(text));
  if (table.size() > kMaxMatrixRows) refuse("the matrix has more than the limit of {} rows", kMaxMatrixRows);
  Matrix matrix;
  table.for_each_row([&](size_t i, std::string_view row) {
    const Word entries = parse_row(row, LoneDigits::separate, most_columns);
    if (i == 0 && table.size() * entries.size() > Matrix::kMaxEntries)
      refuse("the matrix has more than the limit of {} entries", Matrix::kMaxEntries);
    if (i == 0) matrix = Matrix(table.size(), entries.size());
    table.require_width(i, entries.size(), matrix.columns());
    if (i == 1 && table.is_bare() && is_one_run(table[0]) && !is_one_run(row))
      refuse("the entries are set apart here, but not on line {}; if that is a title, start it with #", table.line(0));
    std::ranges::copy(entries, matrix[i].begin());
  });
  if (!is_one_run(table[0])) table.refuse_other_readings(matrix.columns());
  return matrix;
}

// Two lines of two positive integers, and perhaps q, as an alist begins.
bool begins_like_alist(std::string_view text) {
  size_t pairs = 0;
  RowReader([&](const TextRow& row) {
    const Word entries = row.bracketed ? Word() : parse_row(row.text, LoneDigits::one_number);
    const bool has_q = pairs == 0 && entries.size() == 3;
    if ((entries.size() != 2 && !has_q) || weight(entries) != entries.size()) refuse("this is no alist");
    ++pairs;
  }).read(text, 2);
  return pairs == 2;
}

bool has_only_pairs(std::string_view text) {
  read_rows(text, [count = size_t{0}](const TextRow& row) mutable {
    if (++count > kMaxMatrixRows || parse_row(row.text, LoneDigits::separate).size() != 2) refuse("this is not dense");
  });
  return true;
}

template <class Work>
bool succeeds(const Work& work) {
  try {
    return work();
  } catch (const InputError&) {
    return false;
  }
}

// Nothing if the text is to be read as dense rows.
std::optional<GivenChecks> parse_sparse_format(std::string_view text, std::string_view extension,
                                               const SizeCheck& check_size, LargerEntries* larger = nullptr) {
  if (text.starts_with('[')) return std::nullopt;
  if (extension == ".qc") return parse_quasi_cyclic(text, check_size);
  if (extension == ".mtx" || is_matrix_market(text)) return GivenChecks{parse_matrix_market(text, check_size, larger)};
  if (extension == ".alist") return GivenChecks{parse_alist(text, check_size, larger)};
  if (!succeeds([&] { return begins_like_alist(text); })) return std::nullopt;
  if (!succeeds([&] { return has_only_pairs(text); })) return GivenChecks{parse_alist(text, check_size, larger)};
  if (succeeds([&] { return parse_alist(text, check_size).rows() > 0; })) {
    refuse("line 1: this could be an alist or a matrix of two columns; name it .alist, or put the rows in brackets");
  }
  return std::nullopt;
}

void require_dense_size(size_t rows, size_t columns) {
  constexpr const char* kWayOut = R"("ldpc" takes a larger matrix, if it is sparse)";
  if (columns > kMaxLength) refuse("{} columns are more than the limit of {}; {}", columns, kMaxLength, kWayOut);
  if (rows > Matrix::kMaxEntries || rows * columns > Matrix::kMaxEntries)
    refuse("a matrix of {} by {} is too large: the limit is {} entries; {}", rows, columns, Matrix::kMaxEntries,
           kWayOut);
  ReadingQuota::require(ReadingQuota::held_entries, rows * columns);
}

}  // namespace

GivenChecks sparse_form(const Matrix& dense) {
  LargerEntries larger;
  for (size_t i = 0; i < dense.rows(); ++i) {
    for (size_t j = 0; j < dense.columns(); ++j) {
      if (dense[i][j] > 1) larger.push_back({i, j, dense[i][j]});
    }
  }
  return with_elements({SparseMatrix(dense)}, larger);
}

GivenChecks with_elements(GivenChecks checks, const LargerEntries& larger) {
  if (larger.empty()) return checks;
  const SparseMatrix& matrix = checks.matrix;
  const size_t q = FieldOfMatrices::field().q();
  checks.elements.assign(matrix.ones(), 1);
  for (const auto& [row, column, value] : larger) {
    if (value >= q) {
      refuse(R"(row {} has the entry {}, but the matrix must be {}; for a larger field, give its "q")", row + 1, value,
             q == 2 ? "binary" : fmt::format("over GF({})", q));
    }
    checks.elements[matrix.starts()[row] + (std::ranges::lower_bound(matrix[row], column) - matrix[row].begin())] =
        value;
  }
  return checks;
}

Matrix parse_matrix(std::string_view text, std::string_view extension) {
  LargerEntries larger;
  const std::optional<GivenChecks> sparse = parse_sparse_format(text, extension, require_dense_size, &larger);
  if (!sparse) return parse_dense(text, kMaxLength);
  if (!sparse->punctured.empty()) refuse(R"(some of its columns are not sent, which only "ldpc" takes)");
  if (sparse->has_long_shifts)
    refuse(R"(it has shifts of Z or more, which only "ldpc" takes, with "shifts": "modulo")");
  Matrix matrix(sparse->matrix.rows(), sparse->matrix.columns());
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (const uint32_t column : sparse->matrix[i]) matrix[i][column] = 1;
  }
  for (const auto& [row, column, value] : larger) matrix[row][column] = value;
  return matrix;
}

GivenChecks parse_sparse_matrix(std::string_view text, std::string_view extension) {
  LargerEntries larger;
  std::optional<GivenChecks> sparse = parse_sparse_format(text, extension, require_sparse_size, &larger);
  return sparse ? with_elements(std::move(*sparse), larger) : sparse_form(parse_dense(text, kMaxSparseLength));
}

Matrix read_matrix_file(const std::filesystem::path& file) {
  return parse_matrix(table_text(read_bytes(file)), lower_case(file.extension().string()));
}

GivenChecks read_sparse_file(const std::filesystem::path& file) {
  return parse_sparse_matrix(table_text(read_bytes(file)), lower_case(file.extension().string()));
}

}  // namespace fecsim::text
