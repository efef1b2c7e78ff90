#include "codes/analysis/coset_weights.hpp"

#include <limits>

#include "codes/analysis/coset_table.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/bounds/hamming_space.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostBitmapChecks = 30;

// Bit i of the result is bit i ^ shift of `bits`.
uint64_t with_indices_flipped(uint64_t bits, uint64_t shift) {
  uint64_t lower = 0x00000000FFFFFFFF;
  for (size_t half = 32; half > 0; half /= 2, lower ^= lower << half) {
    if ((shift & half) != 0) bits = (bits & lower) << half | (bits >> half & lower);
  }
  return bits;
}

// A breadth-first search with one bit for each syndrome, which reaches much further than a table of leaders.
std::vector<uint64_t> by_bitmap(const LinearCode& code, Budget& budget) {
  const Matrix columns = code.form().check_columns();
  const uint64_t cosets = uint64_t{1} << code.redundancy();
  std::vector<uint64_t> reached((cosets + 63) / 64);
  reached[0] = 1;
  std::vector<uint64_t> weights{1};
  for (uint64_t total = 1; total < cosets; total += weights.back()) {
    const std::vector<uint64_t> before = reached;
    for (size_t position = 0; position < columns.rows(); ++position) {
      budget.spend(4 * static_cast<double>(before.size()));
      uint64_t column = 0;
      for (const Symbol bit : columns[position]) column = 2 * column + bit;
      for (size_t i = 0; i < before.size(); ++i) {
        if (before[i] != 0) reached[i ^ column / 64] |= with_indices_flipped(before[i], column % 64);
      }
    }
    uint64_t now = 0;
    for (const uint64_t bits : reached) now += std::popcount(bits);
    weights.push_back(now - total);
  }
  return weights;
}

double bitmap_cost(const LinearCode& code) {
  const Shape& shape = code.shape();
  if (shape.q != 2 || code.redundancy() > kMostBitmapChecks) return std::numeric_limits<double>::infinity();
  return (word_count(2, code.redundancy()) / 64 + 10) * static_cast<double>(shape.n * (code.redundancy() + 4));
}

double table_cost(const LinearCode& code) {
  const double leaders = CosetTable::size_for(code, SIZE_MAX);
  if (leaders > CosetTable::kMostLeaders) return std::numeric_limits<double>::infinity();
  return leaders * static_cast<double>(code.shape().n * (code.shape().q == 2 ? 1 : 10 * code.shape().q));
}

}  // namespace

double coset_weights_cost(const LinearCode& code) { return std::min(bitmap_cost(code), table_cost(code)); }

std::vector<uint64_t> coset_weights(const LinearCode& code) {
  Budget budget = Budget::unlimited();
  return coset_weights(code, budget);
}

std::vector<uint64_t> coset_weights(const LinearCode& code, Budget& budget) {
  return bitmap_cost(code) < table_cost(code) ? by_bitmap(code, budget) : CosetTable(code, SIZE_MAX, &budget).weights();
}

bool balls_fill_space(const Shape& shape, size_t t) {
  HammingSpace space(shape.q, shape.n);
  return exact_power(shape.message_q, shape.k) * space.ball(t) == space.words();
}

}  // namespace fecsim
