#include "codes/graph/sparse_solver.hpp"

#include "codes/algebra/packed_bits.hpp"
#include "codes/core/scratch.hpp"
#include "codes/graph/dense_bits.hpp"

namespace fecsim {
namespace {

// A column depends on earlier ones exactly if it is the last of some codeword that lies within `tried`.
Positions independent_among(const SparseMatrix& checks, const Positions& tried, const SparseSolver& solver) {
  const Positions& free = solver.free();
  DenseBits last_first(free.size(), tried.size());
  std::vector<Row> word(checks.columns());
  for (size_t first = 0; first < free.size(); first += kLanes) {
    for (size_t i = 0; i < free.size(); ++i) {
      word[free[i]] = Row{};
      if (i - first < kLanes) word[free[i]].flip(i - first);
    }
    solver.solve(word);
    for (size_t i = 0; i < tried.size(); ++i)
      word[tried[i]].for_each_lane([&](size_t lane) { last_first.flip(first + lane, tried.size() - 1 - i); });
  }
  Positions kept;
  for (const size_t i : complement(last_first.echelonise(false), tried.size()))
    kept.push_back(tried[tried.size() - 1 - i]);
  return kept;
}

// A further column is independent of those solved for if some sum of checks that misses them has it.
void add_independent(const SparseMatrix& checks, std::span<const size_t> candidates, const SparseSolver& solver,
                     Positions& parity) {
  const size_t sums = solver.spare_checks();
  const DenseBits sums_by_check(checks.rows(), sums);
  std::vector<Row> by_check(checks.rows());
  for (size_t first = 0; first < sums; first += kLanes) {
    solver.sums_of_checks(first, by_check);
    for (size_t row = 0; row < checks.rows(); ++row) sums_by_check.set(row, first, by_check[row]);
  }

  const SparseMatrix transposed = checks.transposed();
  std::vector<std::vector<uint64_t>> basis(sums);  // each from the limb of its first one on
  std::vector<uint64_t> column(sums_by_check[0].size());
  for (size_t i = 0, found = 0; i < candidates.size() && found < sums; ++i) {
    std::ranges::fill(column, 0);
    for (const uint32_t row : transposed[candidates[i]]) xor_limbs(column, sums_by_check[row], column);
    for (std::span<uint64_t> rest = column; !rest.empty();) {
      if (rest[0] == 0) {
        rest = rest.subspan(1);
        continue;
      }
      std::vector<uint64_t>& earlier = basis[64 * (column.size() - rest.size()) + std::countr_zero(rest[0])];
      if (earlier.empty()) {
        earlier.assign(rest.begin(), rest.end());
        parity.push_back(candidates[i]);
        ++found;
        break;
      }
      xor_limbs(rest, earlier, rest);
    }
  }
}

}  // namespace

SparseSolver::SparseSolver(const SparseMatrix& checks, const Positions& unknown)
    : checks_(checks), transposed_(checks.transposed()), order_(triangulate(checks, transposed_, unknown)) {
  // Rows that have no unknown need no place in the dense system.
  std::vector<bool> has_unknown(checks.rows());
  for (const size_t column : unknown) {
    for (const uint32_t row : transposed_[column]) has_unknown[row] = !order_.set_aside.empty();
  }
  for (const size_t row : order_.other_rows) {
    if (!has_unknown[row]) spare_.push_back({static_cast<uint32_t>(row)});
  }
  std::erase_if(order_.other_rows, [&](size_t row) { return !has_unknown[row]; });
  if (!order_.set_aside.empty()) settle_gap();
}

// Each column set aside gives the other rows a syndrome. Reducing that matrix beside the identity inverts it, and
// leaves the sums of rows that it sends to zero.
void SparseSolver::settle_gap() {
  const Positions& aside = order_.set_aside;
  const Positions& rows = order_.other_rows;
  const size_t identity = whole_rows(aside.size());
  DenseBits system(rows.size(), identity + rows.size());
  std::vector<Row> word(checks_.columns());
  for (size_t first = 0; first < aside.size(); first += kLanes) {
    for (size_t i = 0; i < aside.size(); ++i) {
      word[aside[i]] = Row{};
      if (i - first < kLanes) word[aside[i]].flip(i - first);
    }
    substitute(word);
    for (size_t i = 0; i < rows.size(); ++i) system.set(i, first, syndrome_of(checks_[rows[i]], word));
  }
  for (size_t i = 0; i < rows.size(); ++i) system.flip(i, identity + i);

  Positions firsts = system.echelonise(true);
  std::erase_if(firsts, [&](size_t column) { return column >= identity; });
  for (const size_t i : firsts) settled_.push_back(aside[i]);
  for (const size_t i : complement(firsts, aside.size())) free_.push_back(aside[i]);

  const size_t limbs = (rows.size() + 63) / 64;
  std::vector<uint64_t> coefficients(limbs * settled_.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    const std::span<const uint64_t> sum = system[i].subspan(identity / 64, limbs);
    if (i >= settled_.size()) spare_.emplace_back();
    for (size_t limb = 0; limb < limbs; ++limb) {
      if (i < settled_.size()) coefficients[limb * settled_.size() + i] = sum[limb];
      for (uint64_t rest = sum[limb]; i >= settled_.size() && rest != 0; rest &= rest - 1)
        spare_.back().push_back(rows[64 * limb + std::countr_zero(rest)]);
    }
  }
  if (!settled_.empty()) gap_ = BitMap(rows.size(), settled_.size(), std::move(coefficients));
}

void SparseSolver::substitute(Rows word) const {
  for (const auto& [row, column] : order_.pivots) {
    word[column] = Row{};
    word[column] = syndrome_of(checks_[row], word);
  }
}

void SparseSolver::solve(Rows word) const {
  for (const size_t column : settled_) word[column] = Row{};
  substitute(word);
  if (settled_.empty()) return;
  Scratch scratch;
  const Rows syndromes = scratch.rows(order_.other_rows.size());
  const Rows gap = scratch.rows(settled_.size());
  for (size_t i = 0; i < syndromes.size(); ++i) syndromes[i] = syndrome_of(checks_[order_.other_rows[i]], word);
  gap_.apply(syndromes, gap);
  for (size_t i = 0; i < gap.size(); ++i) word[settled_[i]] = gap[i];
  substitute(word);
}

// From the last pivot back, a pivot's row joins a sum exactly where that cancels its column.
void SparseSolver::sums_of_checks(size_t first, Rows by_check) const {
  std::ranges::fill(by_check, Row{});
  for (size_t i = first; i < std::min(first + kLanes, spare_.size()); ++i) {
    for (const uint32_t row : spare_[i]) by_check[row].flip(i - first);
  }
  for (auto pivot = order_.pivots.rbegin(); pivot != order_.pivots.rend(); ++pivot)
    by_check[pivot->row] = syndrome_of(transposed_[pivot->column], by_check);
}

Row unsatisfied_lanes(const SparseMatrix& checks, ConstRows word) {
  Row lanes{};
  for (size_t row = 0; row < checks.rows() && (~lanes).any(); ++row) lanes |= syndrome_of(checks[row], word);
  return lanes;
}

// The leftmost information set is what is left by taking columns from the right, each unless it depends on those
// before. As many as there are checks are tried at once, which is all that most designed matrices need.
SparseEncoder leftmost_encoder(const SparseMatrix& checks, const Positions& unsent) {
  Positions order = complement(unsent, checks.columns());
  order.insert(order.end(), unsent.begin(), unsent.end());
  std::ranges::reverse(order);
  const size_t count = std::min(checks.rows(), checks.columns());
  const Positions tried(order.begin(), order.begin() + static_cast<long>(count));
  SparseSolver solver(checks, tried);
  if (solver.free().empty()) return {complement(tried, checks.columns()), std::move(solver)};

  Positions parity = independent_among(checks, tried, solver);
  add_independent(checks, std::span(order).subspan(count), solver, parity);
  return {complement(parity, checks.columns()), SparseSolver(checks, parity)};
}

}  // namespace fecsim
