#include "sim/text/matrix_file.hpp"

#include "sim/text/algebra.hpp"
#include "sim/text/alist.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/matrix_market.hpp"
#include "sim/text/npy.hpp"
#include "sim/text/quasi_cyclic.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::text {
namespace {

// Whether they run 0, 1, 2... or 1, 2, 3...
bool counts_up(WordView entries) {
  const auto is_jump = [](Symbol before, Symbol after) { return after != before + 1; };
  return entries[0] <= 1 && std::ranges::adjacent_find(entries, is_jump) == entries.end();
}

// The names in a heading, empty ones too.
std::vector<std::string> column_names(std::string_view heading) {
  const bool delimited = CharacterSet(",;\t").find_in(heading) < heading.size();
  const CharacterSet separators(delimited ? ",;\t" : " ");
  std::vector<std::string> names;
  for (size_t at = 0, end = 0; at < heading.size() && names.size() <= kMaxMatrixRows; at = end + 1) {
    end = separators.find_in(heading, at);
    if (delimited || end > at) names.push_back(lower_case(row_content(heading.substr(at, end - at))));
  }
  return names;
}

class DenseReader {
 public:
  Matrix read(std::string_view text) {
    RowReader reader([&](const TextRow& row) { add(row); });
    entries_.reserve(std::min(text.size(), Matrix::kMaxEntries));
    reader.read(with_integer_entries(text));
    if (rows_ == 0) refuse("the file has no rows");
    Matrix matrix(rows_, columns_);
    std::ranges::copy(entries_, matrix[0].data());
    if (is_bare_table_) {
      refuse_index_column(matrix, reader.heading());
      refuse_numeric_title(matrix);
      refuse_empty_column(reader);
    }
    return matrix;
  }

 private:
  void add(const TextRow& row) {
    const Word entries = parse_row(row.text, LoneDigits::separate);
    const bool run_together = entries.size() > 1 && entries.size() == row.text.size();
    if (++rows_ == 1) {
      columns_ = entries.size();
      first_line_ = row.line;
      first_run_together_ = run_together && !row.bracketed;
      is_bare_table_ = !run_together && !row.bracketed;
    }
    if (entries.size() != columns_) {
      refuse("this row has {} entries, but that on line {} has {}; make the rows equally long{}", entries.size(),
             first_line_, columns_, rows_ == 2 ? ", or if that line is a title, start it with #" : "");
    }
    if (rows_ == 2 && first_run_together_ && !run_together) {
      refuse("the entries are set apart here, but not on line {}; if that is a title, start it with #", first_line_);
    }
    if (rows_ > kMaxMatrixRows) refuse("the matrix has more than the limit of {} rows", kMaxMatrixRows);
    if (rows_ * columns_ > Matrix::kMaxEntries) {
      refuse("the matrix has more than the limit of {} entries", Matrix::kMaxEntries);
    }
    entries_.insert(entries_.end(), entries.begin(), entries.end());
  }

  // pandas leaves the name of its index empty, and R leaves it out.
  void refuse_index_column(const Matrix& matrix, std::string_view heading) const {
    if (columns_ < 2) return;
    Word first(rows_);
    for (size_t i = 0; i < rows_; ++i) first[i] = matrix[i][0];
    const std::vector<std::string> names = column_names(heading);
    constexpr std::string_view kIndexNames[] = {"", "index", "id", "row", "no", "no.", "unnamed: 0"};
    const bool named = names.size() == columns_ && std::ranges::count(kIndexNames, names[0]) > 0;
    const bool unnamed = names.size() > 1 && names.size() == columns_ - 1;
    if (!named && !(counts_up(first) && (rows_ > 2 || unnamed))) return;
    refuse(
        "line {}: the first column looks like an index of the rows; remove it, or if it is part of the matrix, put "
        "[ before the first row and ] after the last",
        first_line_);
  }

  // pandas numbers the columns if they have no names.
  void refuse_numeric_title(const Matrix& matrix) const {
    const bool numbers_columns = columns_ > 2 && counts_up(matrix[0]);
    const bool gives_size = columns_ == 2 && matrix[0][0] == rows_ - 1 && matrix[0][1] == columns_;
    if (rows_ < 2 || !(numbers_columns || gives_size)) return;
    refuse(
        "line {}: this looks like a title that {}; start it with #, or if it is a row, put [ before it and ] after "
        "the last",
        first_line_, gives_size ? "gives the size" : "numbers the columns");
  }

  // Its empty entries would pass for trailing commas.
  void refuse_empty_column(const RowReader& reader) const {
    const size_t named = column_names(reader.heading()).size();
    if (named <= columns_ || reader.heading().find(' ') != std::string::npos) return;
    refuse("line {}: this names {} columns, but the rows have {}; write 0 for a zero, or start a title with #",
           reader.heading_line(), named, columns_);
  }

  Word entries_;
  size_t rows_ = 0;
  size_t columns_ = 0;
  size_t first_line_ = 0;
  bool first_run_together_ = false;
  bool is_bare_table_ = false;  // as a spreadsheet writes it: with entries set apart, and no brackets
};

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

std::string contents_of(const std::filesystem::path& file) {
  std::string bytes = read_text_or_npy(file);
  return is_npy(bytes) ? bytes : plain_text(std::move(bytes));
}

}  // namespace

SparseMatrix binary_sparse(const Matrix& dense) {
  for (size_t i = 0; i < dense.rows(); ++i) {
    if (const Symbol most = std::ranges::max(dense[i]); most > 1)
      refuse("row {} has the entry {}, but the matrix must be binary", i + 1, most);
  }
  return SparseMatrix(dense);
}

Matrix parse_matrix(std::string_view text, std::string_view extension) {
  if (is_npy(text)) return parse_npy(text, require_dense_size);
  LargerEntries larger;
  const std::optional<GivenChecks> sparse = parse_sparse_format(text, extension, require_dense_size, &larger);
  if (!sparse) return DenseReader().read(text);
  if (!sparse->punctured.empty()) refuse(R"(some of its columns are not sent, which only "ldpc" takes)");
  Matrix matrix(sparse->matrix.rows(), sparse->matrix.columns());
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (const uint32_t column : sparse->matrix[i]) matrix[i][column] = 1;
  }
  for (const auto& [row, column, value] : larger) matrix[row][column] = value;
  return matrix;
}

GivenChecks parse_sparse_matrix(std::string_view text, std::string_view extension) {
  if (is_npy(text)) return {binary_sparse(parse_npy(text, require_sparse_size))};
  std::optional<GivenChecks> sparse = parse_sparse_format(text, extension, require_sparse_size);
  return sparse ? std::move(*sparse) : GivenChecks{binary_sparse(DenseReader().read(text))};
}

Matrix read_matrix_file(const std::filesystem::path& file) {
  return parse_matrix(contents_of(file), lower_case(file.extension().string()));
}

GivenChecks read_sparse_file(const std::filesystem::path& file) {
  return parse_sparse_matrix(contents_of(file), lower_case(file.extension().string()));
}

}  // namespace fecsim::text
