#include "codes/analysis/weights.hpp"

#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"

namespace fecsim {
namespace {

// Both listings walk a Gray code, in which each word is the last plus one basis vector: at step i, the vector
// numbered by how often the characteristic divides i.
struct BinaryWeights {
  std::vector<uint64_t> words;        // by weight
  std::vector<uint64_t> marked_ones;  // the ones that those words have at the marked positions
};

BinaryWeights list_binary_weights(const Matrix& basis, const Positions& marked) {
  const size_t n = basis.columns();
  const PackedBits rows(basis);
  PackedBits word(1, n);
  PackedBits mask(1, n);
  for (const size_t position : marked) mask[0][position / 64] |= uint64_t{1} << position % 64;
  BinaryWeights weights{std::vector<uint64_t>(n + 1), std::vector<uint64_t>(n + 1)};
  weights.words[0] = 1;
  for (uint64_t step = 1; step >> basis.rows() == 0; ++step) {
    xor_limbs(word[0], rows[std::countr_zero(step)], word[0]);
    size_t ones = 0;
    for (const uint64_t limb : word[0]) ones += std::popcount(limb);
    ++weights.words[ones];
    for (size_t i = 0; i < word[0].size() && !marked.empty(); ++i)
      weights.marked_ones[ones] += std::popcount(word[0][i] & mask[0][i]);
  }
  return weights;
}

// Multiples weigh the same, so only words whose last nonzero coefficient is 1 are listed.
std::vector<uint64_t> list_weights(const Field& field, const Matrix& basis) {
  if (field.q() == 2) return list_binary_weights(basis, {}).words;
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
template <class Integer>
std::vector<mpz_class> from_dual(const std::vector<Integer>& dual, const LinearCode& code, size_t heaviest) {
  const long n = static_cast<long>(dual.size()) - 1;
  const auto q = static_cast<long>(code.shape().q);
  std::vector<mpz_class> counts(heaviest + 1);
  for (long i = 0; i <= n; ++i) {
    mpz_class before = 0;
    mpz_class term = dual[i];
    for (long j = 0; j < std::ssize(counts) && dual[i] != 0; ++j) {
      counts[j] += term;
      before = (((q - 1) * (n - j) + j - q * i) * term - (q - 1) * (n - j + 1) * before) / (j + 1);
      swap(before, term);
    }
  }
  mpz_class dual_size;
  mpz_ui_pow_ui(dual_size.get_mpz_t(), q, code.redundancy());
  for (mpz_class& count : counts) count /= dual_size;
  return counts;
}

bool dual_is_smaller(const LinearCode& code) { return code.redundancy() < code.shape().k; }

}  // namespace

double weight_distribution_cost(const LinearCode& code) {
  const Shape& shape = code.shape();
  const double words = word_count(shape.q, std::min(shape.k, code.redundancy())) / static_cast<double>(shape.q - 1);
  return words * static_cast<double>(shape.q == 2 ? 2 * (shape.n / 64 + 2) : 3 * shape.n);
}

std::vector<mpz_class> weight_distribution(const LinearCode& code, size_t heaviest) {
  if (dual_is_smaller(code)) return from_dual(list_weights(code.field(), code.form().check_matrix()), code, heaviest);
  const std::vector<uint64_t> counts = list_weights(code.field(), code.form().generator_matrix());
  return {counts.begin(), counts.begin() + static_cast<long>(heaviest) + 1};
}

// The words with a 1 at one position are counted by a transform of length n - 1: that of the dual's words without the
// position, taken with a minus sign where they have a 1 there.
std::vector<mpz_class> information_weights(const LinearCode& code) {
  const size_t n = code.shape().n;
  const SystematicForm& form = code.form();
  const auto [words, ones] =
      list_binary_weights(dual_is_smaller(code) ? form.check_matrix() : form.generator_matrix(), form.information());
  if (!dual_is_smaller(code)) return {ones.begin(), ones.end()};
  std::vector<int64_t> punctured(n);
  for (size_t i = 0; i < n; ++i) punctured[i] = static_cast<int64_t>(code.shape().k * words[i] - ones[i] - ones[i + 1]);
  std::vector<mpz_class> totals = from_dual(punctured, code, n - 1);
  totals.insert(totals.begin(), 0);
  return totals;
}

}  // namespace fecsim
