#include "sim/text/matrix_market.hpp"

#include "sim/text/number_rows.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

class MatrixMarketReader {
 public:
  MatrixMarketReader(const SizeCheck& check_size, LargerEntries* larger) : check_size_(check_size), larger_(larger) {}

  SparseMatrix read(std::string_view text) {
    for (size_t number = 1; !text.empty(); ++number) {
      const size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
      const std::string_view line = trimmed(text.substr(0, end));
      text.remove_prefix(end);
      try {
        add(line);
      } catch (const InputError& error) {
        refuse("line {}: {}", number, error.what());
      }
    }
    if (rows_.empty() || seen_ < entries_) refuse("the file ends after {} of its {} entries", seen_, entries_);
    SparseMatrix matrix(columns_, std::move(rows_));
    if (matrix.ones() != ones_) refuse("an entry is given twice; list each once");
    return matrix;
  }

 private:
  void add(std::string_view line) {
    if (banner_.empty() && !line.empty()) return read_banner(line);
    if (line.empty() || line.front() == '%') return;
    const Integers numbers = whole_numbers_in(line);
    if (rows_.empty()) return read_size(numbers);
    if (seen_++ == entries_) refuse("the file promises {} entries, and this is one more", entries_);
    const size_t expected = says("array") ? 1 : says("pattern") ? 2 : 3;
    if (numbers.size() != expected) refuse("an entry here has {} numbers, not {}", expected, numbers.size());
    const int64_t value = says("pattern") ? 1 : numbers.back();
    if (value < 0 || (value > 1 && larger_ == nullptr))
      refuse("the entry {} is not {}", value, larger_ == nullptr ? "0 or 1" : "a symbol");
    const auto [row, column] =
        says("array") ? next_in_array() : std::pair<size_t, size_t>(numbers[0] - 1, numbers[1] - 1);
    if (row >= rows_.size() || column >= columns_)
      refuse("({}, {}) is outside the {} by {} matrix, whose rows and columns count from 1", numbers[0], numbers[1],
             rows_.size(), columns_);
    if (value == 0) return;
    set(row, column, value);
    if (says("symmetric") && row != column) set(column, row, value);
  }

  bool says(std::string_view word) const { return banner_.find(word) != std::string::npos; }

  void read_banner(std::string_view line) {
    banner_ = lower_case(line.substr(0, 200));
    if (!is_matrix_market(line) || says("array") == says("coordinate") || (says("array") && says("pattern")))
      refuse("a Matrix Market file starts like %%MatrixMarket matrix coordinate integer general");
    if (says("complex") || says("skew") || says("hermitian"))
      refuse("a code's matrix is general or symmetric, and not complex");
  }

  void read_size(const Integers& size) {
    if (size.size() != (says("array") ? 2 : 3) || std::min(size[0], size[1]) < 1 || size.back() < 0)
      refuse("expected the numbers of rows and columns{}", says("array") ? "" : ", and of entries");
    check_size_(size[0], size[1]);
    if (says("symmetric") && size[0] != size[1]) refuse("a symmetric matrix is square");
    rows_.resize(size[0]);
    columns_ = size[1];
    entries_ = !says("array") ? size[2] : says("symmetric") ? columns_ * (columns_ + 1) / 2 : rows_.size() * columns_;
  }

  // Column by column; of a symmetric matrix, from the diagonal down.
  std::pair<size_t, size_t> next_in_array() {
    const std::pair place = next_;
    if (++next_.first == rows_.size()) next_ = {says("symmetric") ? place.second + 1 : 0, place.second + 1};
    return place;
  }

  void set(size_t row, size_t column, int64_t value) {
    if (value > 1) larger_->push_back({row, column, static_cast<Symbol>(value)});
    require_few_ones(++ones_);
    rows_[row].push_back(column);
  }

  const SizeCheck& check_size_;
  LargerEntries* larger_;
  std::string banner_;
  std::vector<SparseMatrix::Indices> rows_;
  size_t columns_ = 0;
  size_t entries_ = 0;
  size_t seen_ = 0;
  size_t ones_ = 0;
  std::pair<size_t, size_t> next_;
};

}  // namespace

bool is_matrix_market(std::string_view text) { return lower_case(trimmed(text).substr(0, 14)) == "%%matrixmarket"; }

SparseMatrix parse_matrix_market(std::string_view text, const SizeCheck& check_size, LargerEntries* larger) {
  return MatrixMarketReader(check_size, larger).read(text);
}

}  // namespace fecsim::text
