// The leftmost information set is what is left by taking columns from the right, each unless it depends on those
// before. As many as there are checks are tried at once, which is all that most designed matrices need.
#include "codes/graph/sparse_encoder.hpp"

#include "codes/algebra/packed_bits.hpp"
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
