#include "codes/analysis/erasure_ranks.hpp"

#include <limits>

#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"

namespace fecsim {
namespace {

// Every set of columns has one greedy basis, and is that basis plus any of the columns that lie in the span of the
// basis vectors before them. So it is enough to walk through the independent sets, counting such free columns.
class IndependentSets {
 public:
  explicit IndependentSets(const Matrix& columns)
      : n_(columns.rows()),
        dimension_(columns.columns()),
        reduced_((dimension_ + 1) * n_),
        counts_((dimension_ + 1) * (n_ + 1)) {
    const PackedBits packed(columns);
    for (size_t i = 0; i < n_; ++i) reduced_[i] = packed[i][0];
    walk(0, 0, 0);
  }

  uint64_t count(size_t rank, size_t free) const { return counts_[rank * (n_ + 1) + free]; }

 private:
  // Level `rank` of `reduced_` holds the columns from `first` on, modulo the span of those chosen.
  void walk(size_t rank, size_t first, size_t free) {
    const uint64_t* columns = &reduced_[rank * n_];
    for (size_t i = first; i < n_; ++i) {
      if (columns[i] == 0) {
        ++free;
      } else if (rank + 1 == dimension_) {
        ++counts_[dimension_ * (n_ + 1) + free + (n_ - 1 - i)];
      } else {
        const uint64_t pivot = columns[i] & (0 - columns[i]);
        uint64_t* next = &reduced_[(rank + 1) * n_];
        for (size_t j = i + 1; j < n_; ++j) next[j] = columns[j] ^ ((columns[j] & pivot) != 0 ? columns[i] : 0);
        walk(rank + 1, i + 1, free);
      }
    }
    ++counts_[rank * (n_ + 1) + free];
  }

  size_t n_;
  size_t dimension_;
  std::vector<uint64_t> reduced_;
  std::vector<uint64_t> counts_;
};

}  // namespace

double erasure_ambiguity_cost(const LinearCode& code) {
  const Shape& shape = code.shape();
  const size_t dimension = std::min(shape.k, code.redundancy());
  if (shape.q != 2 || dimension > 64 || shape.n > 4096) return std::numeric_limits<double>::infinity();
  const auto n = static_cast<double>(shape.n);
  const auto levels = static_cast<double>(dimension + 1);
  return (4 + 2 * n / levels) * ball_size(2, shape.n, std::max<size_t>(dimension, 1) - 1) + 3 * n * n * levels;
}

// The ambiguity is s less the rank of the erased columns of the checks, or k less that of the generator's others.
std::vector<std::vector<long double>> erasure_ambiguity(const LinearCode& code) {
  const size_t n = code.shape().n;
  const size_t k = code.shape().k;
  const bool by_checks = code.redundancy() < k;
  const IndependentSets sets(by_checks ? code.form().check_columns() : code.form().generator_matrix().transposed());
  std::vector<std::vector<long double>> ambiguity(n + 1);
  for (size_t rank = 0; rank <= std::min(k, code.redundancy()); ++rank) {
    for (size_t free = 0; rank + free <= n; ++free) {
      long double ways = sets.count(rank, free);
      for (size_t taken = 0; taken <= free && ways > 0; ways = ways * (free - taken) / (taken + 1), ++taken) {
        std::vector<long double>& row = ambiguity[by_checks ? rank + taken : n - rank - taken];
        const size_t exponent = by_checks ? taken : k - rank;
        row.resize(std::max(row.size(), exponent + 1));
        row[exponent] += ways;
      }
    }
  }
  return ambiguity;
}

}  // namespace fecsim
