#include "sim/text/quasi_cyclic.hpp"

#include "codes/graph/lifting.hpp"
#include "sim/text/number_rows.hpp"
#include "sim/text/rows.hpp"

namespace fecsim::text {
namespace {

class QuasiCyclicReader {
 public:
  explicit QuasiCyclicReader(const SizeCheck& check_size) : check_size_(check_size) {}

  GivenChecks read(std::string_view text) {
    read_rows(text, [&](const TextRow& row) { add(whole_numbers_in(row.text)); });
    if (lifting_ == 0 || shifts_.size() < rows_)
      refuse("the file ends after {} of its {} block rows", shifts_.size(), rows_);
    return {lift(shifts_, lifting_), punctured_};
  }

 private:
  void add(const Integers& line) {
    if (lifting_ == 0) return read_size(line);
    if (is_complete_) refuse("the matrix is complete before this line; remove the rest");
    if (line.size() != columns_)
      refuse("this line has {} entries, but there are {} block columns", line.size(), columns_);
    const auto [least, most] = std::ranges::minmax(line);
    if (shifts_.size() < rows_) {
      if (least < -1) refuse("{} is no shift; write -1 for a zero block", least);
      require_few_ones(ones_ += lifting_ * (line.size() - std::ranges::count(line, -1)));
      return shifts_.push_back(line);
    }
    if (least < 0 || most > 1)
      refuse("after its {} block rows, a line may only give 1 or 0 for each block column: sent or not", rows_);
    for (size_t column = 0; column < columns_ * lifting_; ++column) {
      if (line[column / lifting_] == 0) punctured_.push_back(static_cast<int64_t>(column));
    }
    is_complete_ = true;
  }

  void read_size(const Integers& line) {
    if (line.size() != 3 || std::ranges::min(line) < 1)
      refuse(
          "a .qc file starts with three positive numbers: its block columns, its block rows and the size of a block");
    columns_ = line[0];
    rows_ = line[1];
    lifting_ = line[2];
    check_size_(rows_ * lifting_, columns_ * lifting_);
  }

  const SizeCheck& check_size_;
  size_t columns_ = 0;
  size_t rows_ = 0;
  size_t lifting_ = 0;
  size_t ones_ = 0;
  std::vector<Integers> shifts_;
  Integers punctured_;
  bool is_complete_ = false;
};

}  // namespace

GivenChecks parse_quasi_cyclic(std::string_view text, const SizeCheck& check_size) {
  return QuasiCyclicReader(check_size).read(text);
}

}  // namespace fecsim::text
