#include "codes/graph/triangulation.hpp"

namespace fecsim {
namespace {

class Peeler {
 public:
  Peeler(SparseRows checks, SparseRows transposed, const Positions& unknown)
      : checks_(checks),
        transposed_(transposed),
        is_open_(transposed.size()),
        open_in_row_(checks.size()),
        rows_with_(2) {
    for (const size_t column : unknown) {
      is_open_[column] = 1;
      for (const uint32_t row : transposed[column]) {
        ++open_in_row_[row].count;
        open_in_row_[row].sum ^= column;
      }
    }
    for (uint32_t row = checks.size(); row-- > 0;) file(row);
  }

  bool is_open(size_t column) const { return is_open_[column] != 0; }

  // Takes one unknown of the row that has fewest, and says whether there was any.
  bool step(Triangulation& result) {
    for (size_t count = 1; count < rows_with_.size(); ++count) {
      std::vector<uint32_t>& rows = rows_with_[count];
      while (!rows.empty() && open_in_row_[rows.back()].count != count) rows.pop_back();
      if (rows.empty()) continue;
      const uint32_t row = rows.back();
      const uint32_t column =
          count == 1 ? open_in_row_[row].sum
                     : std::ranges::max(checks_[row], {}, [&](uint32_t candidate) { return worth_of(candidate); });
      count == 1 ? result.pivots.push_back({row, column}) : result.set_aside.push_back(column);
      close(column);
      return true;
    }
    return false;
  }

 private:
  struct Unknowns {
    uint32_t count;
    uint32_t sum;  // of their columns, by XOR, so the last is found without reading the row
  };

  // Setting a column aside is worth the rows that it leaves with few unknowns.
  size_t worth_of(uint32_t column) const {
    if (!is_open(column)) return 0;
    size_t worth = 1;
    for (const uint32_t row : transposed_[column])
      worth += open_in_row_[row].count == 2 ? 4 : open_in_row_[row].count == 3 ? 2 : 1;
    return worth;
  }

  // A row stays filed under its earlier counts, and is passed over there.
  void file(uint32_t row) {
    if (open_in_row_[row].count >= rows_with_.size()) rows_with_.resize(open_in_row_[row].count + 1);
    if (open_in_row_[row].count > 0) rows_with_[open_in_row_[row].count].push_back(row);
  }

  void close(uint32_t column) {
    is_open_[column] = 0;
    for (const uint32_t row : transposed_[column]) {
      --open_in_row_[row].count;
      open_in_row_[row].sum ^= column;
      file(row);
    }
  }

  SparseRows checks_;
  SparseRows transposed_;
  std::vector<uint8_t> is_open_;
  std::vector<Unknowns> open_in_row_;
  std::vector<std::vector<uint32_t>> rows_with_;  // by their number of unknowns
};

}  // namespace

Triangulation triangulate(SparseRows checks, SparseRows transposed, const Positions& unknown) {
  Triangulation result;
  Peeler peeler(checks, transposed, unknown);
  while (peeler.step(result)) {
  }
  std::ranges::copy_if(unknown, std::back_inserter(result.set_aside),
                       [&](size_t column) { return peeler.is_open(column); });
  Positions used;
  for (const auto& pivot : result.pivots) used.push_back(pivot.row);
  result.other_rows = complement(used, checks.size());
  return result;
}

}  // namespace fecsim
