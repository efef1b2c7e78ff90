#include "codes/graph/inactivation.hpp"

#include <numeric>

#include "codes/algebra/linear_algebra.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"
#include "codes/graph/sparse_solver.hpp"

namespace fecsim {
namespace {

constexpr uint32_t kKnownColumn = UINT32_MAX;
// A row of the dense system is a sum of terms: first the constants 1, 2, 4 ... 128, and then the unknowns set aside.
constexpr size_t kConstants = DenseChecks::kWidth;

// The pivots take the rows in no order, so in a long code each would wait for memory.
void for_each_pivot(const Triangulation& order, SparseRows rows, const auto& visit) {
  constexpr size_t kAhead = 8;
  for (size_t i = 0; i < order.pivots.size(); ++i) {
    if (i + kAhead < order.pivots.size()) __builtin_prefetch(rows[order.pivots[i + kAhead].row].data());
    visit(order.pivots[i].row, order.pivots[i].column);
  }
}

// Binary rows that add up to zero, each of which gives its last term from earlier ones.
class Echelon {
 public:
  Echelon(const DenseBits& system, size_t terms)
      : system_(system), row_of_(terms, kNowhere), is_given_((terms + 63) / 64), open_(terms - kConstants) {}

  size_t open() const { return open_; }

  // Takes every term that is given out of a row.
  void reduce(size_t row) const {
    const std::span<uint64_t> bits = system_[row];
    for (size_t limb = is_given_.size(); limb-- > 0;) {
      while (const uint64_t given = bits[limb] & is_given_[limb])
        xor_limbs(bits, system_[row_of_[64 * limb + std::bit_width(given) - 1]], bits.first(limb + 1));
    }
  }

  void add(size_t row) {
    reduce(row);
    size_t limb = is_given_.size() - 1;
    while (limb > 0 && system_[row][limb] == 0) --limb;
    const size_t end = 64 * limb + std::bit_width(system_[row][limb]);
    if (end <= kConstants) return;
    row_of_[end - 1] = row;
    is_given_[limb] |= uint64_t{1} << (end - 1) % 64;
    --open_;
  }

  Positions open_terms() const {
    Positions terms;
    for (size_t term = kConstants; term < row_of_.size(); ++term) {
      if (row_of_[term] == kNowhere) terms.push_back(term);
    }
    return terms;
  }

  // From the values of the others. Those of the given terms must be 0 so far.
  void fill_in(Word& values) const {
    for (size_t term = kConstants; term < values.size(); ++term) {
      if (row_of_[term] == kNowhere) continue;
      Symbol sum = 0;
      for (size_t limb = 0; limb <= term / 64; ++limb) {
        for (uint64_t rest = system_[row_of_[term]][limb]; rest != 0; rest &= rest - 1)
          sum ^= values[64 * limb + std::countr_zero(rest)];
      }
      values[term] = sum;
    }
  }

 private:
  const DenseBits& system_;
  Positions row_of_;
  std::vector<uint64_t> is_given_;
  size_t open_;
};

// Gives the open terms their values, if the checks over GF(256) allow just one set. From row `first` on, each check is
// eight rows, one for each bit of its coefficients.
bool settle_in_field(const DenseBits& system, size_t first, size_t checks, const Echelon& echelon, Word& values) {
  const Field& field = Field::of(256);
  const Positions open = echelon.open_terms();
  Matrix small(checks, open.size() + 1);
  for (size_t i = 0; i < checks * kConstants; ++i) {
    echelon.reduce(first + i);
    const Symbol bit = 128 >> i % kConstants;
    const std::span<Symbol> check = small[i / kConstants];
    for (size_t j = 0; j < open.size(); ++j) check[j] ^= system.has_one(first + i, open[j]) ? bit : 0;
    check.back() ^= field.multiply(bit, system[first + i][0] % 256);
  }
  if (row_reduce(field, small) != complement({}, open.size())) return false;
  for (size_t j = 0; j < open.size(); ++j) values[open[j]] = small[j].back();
  return true;
}

}  // namespace

Inactivation::Inactivation(const SparseMatrix& equations, const DenseChecks* dense)
    : equations_(equations), dense_(dense), places_(equations.columns(), kKnownColumn) {}

// Working on a copy of what is left, a word pays nothing for the rows that it lacks.
const Triangulation& Inactivation::arrange(const Positions& rows, const Positions& unknown) {
  for (uint32_t i = 0; i < unknown.size(); ++i) places_[unknown[i]] = i;
  row_starts_.assign(1, 0);
  size_t count = 0;
  for (const size_t row : rows) {
    const std::span<const uint32_t> columns = equations_[row];
    if (count + columns.size() > columns_in_rows_.size()) columns_in_rows_.resize(2 * (count + columns.size()));
    for (const uint32_t column : columns) {
      columns_in_rows_[count] = places_[column];
      count += places_[column] != kKnownColumn ? 1 : 0;
    }
    row_starts_.push_back(count);
  }
  for (const size_t column : unknown) places_[column] = kKnownColumn;
  transpose(unknown.size());

  const size_t active = unknown.size() - (dense_ != nullptr ? dense_->inactive : 0);
  order_ = triangulate(this->rows(), {column_starts_, rows_in_columns_}, complement({}, active));
  for (size_t column = active; column < unknown.size(); ++column) order_.set_aside.push_back(column);
  values_.assign(unknown.size(), 0);
  return order_;
}

// Each column is filled from its end, which leaves its start behind.
void Inactivation::transpose(size_t columns) {
  column_starts_.assign(columns + 1, 0);
  for (const uint32_t column : std::span(columns_in_rows_).first(row_starts_.back())) ++column_starts_[column];
  std::partial_sum(column_starts_.begin(), column_starts_.end(), column_starts_.begin());
  rows_in_columns_.resize(row_starts_.back());
  const SparseRows all = rows();
  for (uint32_t row = all.size(); row-- > 0;) {
    for (const uint32_t column : all[row]) rows_in_columns_[--column_starts_[column]] = row;
  }
}

// The rows that gave no unknown, and then the dense checks. Every unknown is written out in terms, 512 at a time.
DenseBits Inactivation::dense_system(WordView sums) const {
  const Positions& aside = order_.set_aside;
  const Positions& others = order_.other_rows;
  DenseBits system(others.size() + kConstants * dense_count(), kConstants + aside.size());
  Scratch scratch;
  const Rows terms = scratch.rows(values_.size());
  const Batch checks = scratch.batch(dense_count(), kConstants);
  const SparseRows all = rows();
  for (size_t first = 0; first < kConstants + aside.size(); first += kLanes) {
    check_for_stop();
    const auto terms_of = [&](size_t row) {
      Row sum = syndrome_of(all[row], terms);
      sum.limbs[0] ^= first == 0 ? sums[row] : 0;
      return sum;
    };
    for (size_t i = 0; i < aside.size(); ++i) {
      terms[aside[i]] = Row{};
      if (kConstants + i - first < kLanes) terms[aside[i]].flip(kConstants + i - first);
    }
    for (const auto& pivot : order_.pivots) terms[pivot.column] = Row{};
    for_each_pivot(order_, all, [&](size_t row, size_t column) { terms[column] = terms_of(row); });
    for (size_t i = 0; i < others.size(); ++i) system.set(i, first, terms_of(others[i]));
    if (dense_ != nullptr) dense_->apply({.bits = terms}, checks);
    for (size_t i = 0; i < checks.bits.size(); ++i) system.set(others.size() + i, first, checks.bits[i]);
  }
  return system;
}

bool Inactivation::solve(WordView sums) {
  const Positions& aside = order_.set_aside;
  const Positions& others = order_.other_rows;
  if (others.size() + dense_count() < aside.size()) return false;
  if (!aside.empty()) {
    const DenseBits system = dense_system(sums);
    Word of_terms(kConstants + aside.size());
    for (size_t bit = 0; bit < kConstants; ++bit) of_terms[bit] = Symbol{1} << bit;
    Echelon echelon(system, of_terms.size());
    for (size_t row = 0; row < others.size() && echelon.open() > 0; ++row) {
      if (row % 64 == 63) check_for_stop();
      echelon.add(row);
    }
    if (echelon.open() > dense_count()) return false;
    if (dense_ != nullptr && !settle_in_field(system, others.size(), dense_->count, echelon, of_terms)) return false;
    echelon.fill_in(of_terms);
    for (size_t i = 0; i < aside.size(); ++i) values_[aside[i]] = of_terms[kConstants + i];
  }
  const auto residue_of = [&, all = rows()](size_t row) {
    Symbol residue = sums[row];
    for (const uint32_t column : all[row]) residue ^= values_[column];
    return residue;
  };
  for_each_pivot(order_, rows(), [&](size_t row, size_t column) { values_[column] = residue_of(row); });
  return std::ranges::all_of(others, [&](size_t row) { return residue_of(row) == 0; });
}

}  // namespace fecsim
