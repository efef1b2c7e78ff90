#include "codes/analysis/weights.hpp"

#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"

namespace fecsim {
namespace {

// Both walk a Gray code, in which each word is the last plus one basis vector: at step i, the vector numbered
// by how often the characteristic divides i.
std::vector<uint64_t> list_binary_weights(const Matrix& basis) {
  const PackedBits rows(basis);
  PackedBits word(1, basis.columns());
  std::vector<uint64_t> counts(basis.columns() + 1);
  counts[0] = 1;
  for (uint64_t step = 1; step >> basis.rows() == 0; ++step) {
    xor_limbs(word[0], rows[std::countr_zero(step)], word[0]);
    size_t ones = 0;
    for (const uint64_t limb : word[0]) ones += std::popcount(limb);
    ++counts[ones];
  }
  return counts;
}

// Multiples weigh the same, so only words whose last nonzero coefficient is 1 are listed.
std::vector<uint64_t> list_weights(const Field& field, const Matrix& basis) {
  if (field.q() == 2) return list_binary_weights(basis);
  std::vector<uint64_t> counts(basis.columns() + 1);
  counts[0] = 1;
  uint64_t steps = 1;
  for (size_t last = 0; last < basis.rows(); ++last, steps *= field.q()) {
    Word word(basis[last].begin(), basis[last].end());
    for (uint64_t step = 1;; ++step) {
      counts[weight(word)] += field.q() - 1;
      if (step == steps) break;
      size_t vector = 0;
      for (uint64_t rest = step; rest % field.p() == 0; rest /= field.p()) ++vector;
      field.add_multiple(word, field.exp(static_cast<int64_t>(vector % field.m())), basis[vector / field.m()]);
    }
  }
  return counts;
}

// MacWilliams: A_j is the mean over the dual's words, of weight i, of the Krawtchouk polynomial K_j(i), and
// (j + 1) K_(j+1) = ((q - 1)(n - j) + j - q i) K_j - (q - 1)(n - j + 1) K_(j-1).
std::vector<mpz_class> from_dual(const std::vector<uint64_t>& dual, long q, long heaviest) {
  const long n = static_cast<long>(dual.size()) - 1;
  std::vector<mpz_class> counts(heaviest + 1);
  for (long i = 0; i <= n; ++i) {
    mpz_class before = 0;
    mpz_class term = dual[i];
    for (long j = 0; j <= heaviest && dual[i] != 0; ++j) {
      counts[j] += term;
      before = (((q - 1) * (n - j) + j - q * i) * term - (q - 1) * (n - j + 1) * before) / (j + 1);
      swap(before, term);
    }
  }
  const mpz_class dual_size = counts[0];
  for (mpz_class& count : counts) count /= dual_size;
  return counts;
}

}  // namespace

double weight_distribution_cost(const LinearCode& code) {
  const Shape& shape = code.shape();
  const double words = word_count(shape.q, std::min(shape.k, code.redundancy())) / static_cast<double>(shape.q - 1);
  return words * static_cast<double>(shape.q == 2 ? 2 * (shape.n / 64 + 2) : 3 * shape.n);
}

std::vector<mpz_class> weight_distribution(const LinearCode& code, size_t heaviest) {
  if (code.redundancy() < code.shape().k) {
    return from_dual(list_weights(code.field(), code.form().check_matrix()), static_cast<long>(code.shape().q),
                     static_cast<long>(heaviest));
  }
  const std::vector<uint64_t> counts = list_weights(code.field(), code.form().generator_matrix());
  return {counts.begin(), counts.begin() + static_cast<long>(heaviest) + 1};
}

}  // namespace fecsim
