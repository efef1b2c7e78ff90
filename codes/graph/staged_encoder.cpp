// Block elimination. Each stretch of columns uses up the checks that it is in, and hands on the sums of them that miss
// it. A stretch ends only where it has had a column for each of its checks, so those sums are few.
#include "codes/graph/staged_encoder.hpp"

#include "codes/core/scratch.hpp"
#include "codes/graph/dense_bits.hpp"

namespace fecsim {
namespace {

using CheckLists = std::vector<SparseMatrix::Indices>;

// The columns, with those first that are best left as information.
Positions information_first(size_t columns, const Positions& unsent, size_t position_length) {
  Positions order = complement(unsent, columns);
  order.insert(order.end(), unsent.begin(), unsent.end());
  std::ranges::stable_sort(order, {}, [&](size_t column) { return column / position_length; });
  return order;
}

SparseMatrix in_order(const SparseMatrix& transposed, const Positions& order) {
  CheckLists columns;
  for (const size_t column : order) columns.emplace_back(transposed[column].begin(), transposed[column].end());
  return {transposed.columns(), std::move(columns)};
}

bool is_band(const SparseMatrix& checks, const Positions& order) {
  Positions place(order.size());
  for (size_t i = 0; i < order.size(); ++i) place[order[i]] = i;
  for (size_t row = 0; row < checks.rows(); ++row) {
    if (checks[row].empty()) continue;
    const auto [first, last] = std::ranges::minmax(checks[row], {}, [&](size_t column) { return place[column]; });
    if (2 * (place[last] - place[first]) >= order.size()) return false;
  }
  return true;
}

// A basis of the solver's spare sums of `checks`, which lie within the first `columns`.
CheckLists spare_sums(const SparseMatrix& checks, const SparseSolver& solver, size_t columns) {
  const SparseMatrix transposed = checks.transposed();
  DenseBits sums(solver.spare_checks(), columns);
  std::vector<Row> by_check(checks.rows());
  for (size_t first = 0; first < solver.spare_checks(); first += kLanes) {
    solver.sums_of_checks(first, by_check);
    for (size_t column = 0; column < columns; ++column)
      syndrome_of(transposed[column], by_check).for_each_lane([&](size_t lane) { sums.flip(first + lane, column); });
  }
  CheckLists basis(sums.echelonise(false).size());
  for (size_t i = 0; i < basis.size(); ++i) {
    for (uint32_t column = 0; column < columns; ++column) {
      if (sums.has_one(i, column)) basis[i].push_back(column);
    }
  }
  return basis;
}

// From the last column to the first.
class BandSweep {
 public:
  explicit BandSweep(const SparseMatrix& transposed)
      : checks_(transposed.transposed()), transposed_(transposed), is_used_(checks_.rows()), end_(transposed.rows()) {}

  bool is_done() const { return end_ == 0; }

  StagedEncoder::Stage next() {
    const size_t start = take_stretch();
    Positions columns = complement({}, end_ - start);
    for (size_t& column : columns) column += start;
    for (const SparseMatrix::Indices& row : rows_) columns.insert(columns.end(), row.begin(), row.end());
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    const size_t earlier = columns.size() - (end_ - start);

    CheckLists own(rows_.size());
    for (size_t i = 0; i < rows_.size(); ++i) {
      for (uint32_t& column : rows_[i]) {
        if (column >= start) own[i].push_back(column - start);
        column = std::ranges::lower_bound(columns, column) - columns.begin();
      }
    }
    Positions parity = complement(leftmost_encoder({end_ - start, std::move(own)}, {}).information, end_ - start);
    for (size_t& column : parity) column += earlier;
    const SparseMatrix checks(columns.size(), std::move(rows_));
    SparseSolver solver(checks, parity);

    rows_ = spare_sums(checks, solver, earlier);
    for (SparseMatrix::Indices& row : rows_) {
      for (uint32_t& column : row) column = columns[column];
    }
    end_ = start;
    return {std::move(columns), std::move(parity), std::move(solver)};
  }

 private:
  // Adds its checks to `rows_`, and gives its first column.
  size_t take_stretch() {
    constexpr size_t kLeastColumns = 256;
    size_t start = end_;
    for (size_t unmatched = rows_.size(); start > 0; --start) {
      const auto is_new = [&](uint32_t row) { return !is_used_[row]; };
      if (unmatched == 0 && end_ - start >= kLeastColumns && std::ranges::any_of(transposed_[start - 1], is_new)) break;
      for (const uint32_t row : transposed_[start - 1]) {
        if (!is_new(row)) continue;
        is_used_[row] = true;
        rows_.emplace_back(checks_[row].begin(), checks_[row].end());
        ++unmatched;
      }
      unmatched -= unmatched > 0 ? 1 : 0;
    }
    return start;
  }

  SparseMatrix checks_;
  SparseMatrix transposed_;
  std::vector<bool> is_used_;  // by check
  size_t end_;                 // of the columns that are left
  CheckLists rows_;            // between stretches, the sums that are handed on
};

}  // namespace

StagedEncoder::StagedEncoder(const SparseMatrix& checks, const Positions& unsent, size_t position_length) {
  const Positions order = information_first(checks.columns(), unsent, position_length);
  if (!is_band(checks, order)) {
    SparseEncoder whole = leftmost_encoder(checks, unsent);
    information_ = std::move(whole.information);
    stages_.push_back({{}, {}, std::move(whole.solver)});
    return;
  }
  Positions parity;
  for (BandSweep sweep(in_order(checks.transposed(), order)); !sweep.is_done();) {
    Stage& stage = stages_.emplace_back(sweep.next());
    for (size_t& column : stage.columns) column = order[column];
    for (const size_t i : stage.parity) parity.push_back(stage.columns[i]);
  }
  std::ranges::reverse(stages_);
  information_ = complement(parity, checks.columns());
}

void StagedEncoder::solve(Rows word) const {
  for (const auto& [columns, parity, solver] : stages_) {
    if (columns.empty()) return solver.solve(word);
    Scratch scratch;
    const Rows stretch = scratch.rows(columns.size());
    for (size_t i = 0; i < columns.size(); ++i) stretch[i] = word[columns[i]];
    solver.solve(stretch);
    for (const size_t i : parity) word[columns[i]] = stretch[i];
  }
}

}  // namespace fecsim
