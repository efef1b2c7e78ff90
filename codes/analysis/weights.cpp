#include "codes/analysis/weights.hpp"

#include <utility>

#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "codes/core/stop.hpp"
#include "codes/simd/search.hpp"

namespace fecsim {
namespace {

// Both listings walk a Gray code, in which each word is the last plus one basis vector: at step i, the vector
// numbered by how often the characteristic divides i.
struct BinaryWeights {
  std::vector<uint64_t> words;        // by weight
  std::vector<uint64_t> marked_ones;  // the ones that those words have at the marked positions
};

double steps_a_binary_word(size_t n) { return n <= 64 ? 1.5 : 2 + static_cast<double>(n) / 128; }

// The first few vectors span a table that stays in the cache, and the walk takes in the others.
BinaryWeights list_binary_weights(const Matrix& basis, const Positions& marked, Budget& budget) {
  const size_t n = basis.columns();
  const PackedBits rows(basis);
  const size_t tabled = std::min<size_t>(basis.rows(), std::bit_width((size_t{1} << 16) / n));
  PackedBits table(size_t{1} << tabled, n);
  for (size_t i = 1; i >> tabled == 0; ++i) xor_limbs(table[i - 1], rows[std::countr_zero(i)], table[i]);
  PackedBits mask(marked.empty() ? 0 : 1, n);
  for (const size_t position : marked) mask[0][position / 64] |= uint64_t{1} << position % 64;

  BinaryWeights weights{std::vector<uint64_t>(n + 1), std::vector<uint64_t>(n + 1)};
  const double steps_a_table = word_count(2, tabled) * steps_a_binary_word(n);
  PackedBits word(1, n);
  for (uint64_t step = 0; step >> (basis.rows() - tabled) == 0; ++step) {
    budget.spend(steps_a_table);
    check_for_stop();
    if (step > 0) xor_limbs(word[0], rows[tabled + std::countr_zero(step)], word[0]);
    tally_weights(word[0], table.from(0), mask.from(0), weights.words, weights.marked_ones);
  }
  return weights;
}

double steps_a_line(size_t q, size_t n) { return static_cast<double>(5 * n + 2 * q); }

// Multiples weigh the same, so only words whose last nonzero coefficient is 1 are listed. They are weighed q at a time:
// with the columns scaled so that the first vector v has only zeros and ones, u - c v is zero on v's ones where u is c.
std::vector<uint64_t> list_weights(const Field& field, Matrix basis, Budget& budget) {
  if (field.q() == 2) return list_binary_weights(basis, {}, budget).words;
  const size_t n = basis.columns();
  std::vector<uint64_t> counts(n + 1);
  counts[0] = 1;
  if (basis.rows() == 0) return counts;
  for (size_t j = 0; j < n; ++j) {
    const Symbol scale = basis[0][j];
    for (size_t i = 0; i < basis.rows() && scale != 0; ++i) basis[i][j] = field.divide(basis[i][j], scale);
  }
  const WordView first = basis[0];
  counts[weight(first)] += field.q() - 1;

  std::vector<uint32_t> zeros(field.q());
  uint64_t steps = 1;
  for (size_t last = 1; last < basis.rows(); ++last, steps *= field.q()) {
    Word word(basis[last].begin(), basis[last].end());
    for (uint64_t step = 1;; ++step) {
      budget.spend(steps_a_line(field.q(), n));
      size_t heaviest = n;
      for (size_t j = 0; j < n; ++j) {
        zeros[word[j]] += first[j];
        heaviest -= (first[j] | word[j]) == 0 ? 1 : 0;
      }
      for (uint32_t& count : zeros) counts[heaviest - std::exchange(count, 0)] += field.q() - 1;
      if (step == steps) break;
      size_t vector = 0;
      for (uint64_t rest = step; rest % field.p() == 0; rest /= field.p()) ++vector;
      field.add_multiple(word, field.exp(static_cast<int64_t>(vector % field.m())), basis[1 + vector / field.m()]);
    }
  }
  return counts;
}

// A_w = (q - 1) C(n, w) S_w, where S_d = 1 and S_(w+1) = (q - 1) S_w + (-1)^(w+1-d) C(w - 1, w + 1 - d).
std::vector<mpz_class> mds_weights(size_t q, size_t n, size_t d, size_t heaviest, Budget& budget) {
  std::vector<mpz_class> counts(heaviest + 1);
  counts[0] = 1;
  mpz_class supports;
  mpz_bin_uiui(supports.get_mpz_t(), n, d);
  mpz_class sum = 1;
  mpz_class term = 1 - static_cast<long>(d);
  for (size_t w = d; w <= heaviest; ++w) {
    budget.spend(100 + static_cast<double>(w));
    counts[w] = (q - 1) * supports * sum;
    sum = (q - 1) * sum + term;
    term = -term * w / (w + 2 - d);
    supports = supports * (n - w) / (w + 1);
  }
  return counts;
}

// MacWilliams: A_j is the mean over the dual's words, of weight i, of the Krawtchouk polynomial K_j(i).
std::vector<mpz_class> from_dual(const auto& dual, size_t q, size_t dual_k, size_t heaviest, Budget& budget) {
  SparseCounts occurring;
  for (size_t i = 0; i < dual.size(); ++i) {
    if (dual[i] != 0) occurring[i] = dual[i];
  }
  std::vector<mpz_class> counts = krawtchouk_sums(q, dual.size() - 1, occurring, heaviest, budget);
  const mpz_class dual_size = exact_power(q, dual_k);
  for (mpz_class& count : counts) count /= dual_size;
  return counts;
}

bool dual_is_smaller(const LinearCode& code) { return code.redundancy() < code.shape().k; }

bool is_known_mds(const LinearCode& code) { return code.distance().at_least() == code.redundancy() + 1; }

size_t nonzero_weights(const auto& counts) { return counts.size() - 1 - std::ranges::count(counts, 0); }

double listing_cost(const Shape& shape, size_t dimension) {
  const size_t q = shape.q;
  const double words = word_count(q, dimension);
  const double listing = q == 2 ? words * steps_a_binary_word(shape.n)
                                : words / static_cast<double>(q * (q - 1)) * steps_a_line(q, shape.n);
  return listing + static_cast<double>(10 * shape.n * dimension);
}

}  // namespace

std::vector<mpz_class> krawtchouk_sums(size_t q, size_t n, const SparseCounts& counts, size_t heaviest,
                                       Budget& budget) {
  std::vector<mpz_class> sums(heaviest + 1);
  for (const auto& [i, count] : counts) {
    for_each_krawtchouk(q, n, i, heaviest, count, [&](size_t j, const mpz_class& term) {
      budget.spend(100 + 8 * static_cast<double>(mpz_size(term.get_mpz_t())));
      sums[j] += term;
    });
  }
  return sums;
}

double weight_distribution_cost(const LinearCode& code) {
  if (is_known_mds(code)) return static_cast<double>(code.shape().k * (100 + code.shape().n));
  return listing_cost(code.shape(), std::min(code.shape().k, code.redundancy()));
}

double dual_weight_distribution_cost(const LinearCode& code) { return listing_cost(code.shape(), code.redundancy()); }

std::vector<uint64_t> dual_weight_distribution(const LinearCode& code) {
  Budget budget = Budget::unlimited();
  return list_weights(code.field(), code.form().check_matrix(), budget);
}

Weights weights_of(const LinearCode& code, size_t heaviest, Budget& budget) {
  constexpr size_t kLongestTransform = 2048;
  const size_t q = code.shape().q;
  const size_t n = code.shape().n;
  const size_t k = code.shape().k;
  Weights weights;
  if (is_known_mds(code)) {
    weights.counts = mds_weights(q, n, n - k + 1, heaviest, budget);
    if (n <= kLongestTransform) weights.external_distance = nonzero_weights(mds_weights(q, n, k + 1, n, budget));
  } else if (dual_is_smaller(code)) {
    const std::vector<uint64_t> dual = list_weights(code.field(), code.form().check_matrix(), budget);
    weights = {from_dual(dual, q, n - k, heaviest, budget), nonzero_weights(dual)};
  } else {
    const std::vector<uint64_t> counts = list_weights(code.field(), code.form().generator_matrix(), budget);
    weights.counts.assign(counts.begin(), counts.begin() + static_cast<long>(heaviest) + 1);
    if (heaviest < n || n > kLongestTransform) return weights;
    budget.within(budget.left(),
                  [&](Budget& part) { weights.external_distance = nonzero_weights(from_dual(counts, q, k, n, part)); });
  }
  return weights;
}

std::vector<mpz_class> weight_distribution(const LinearCode& code, size_t heaviest) {
  Budget budget = Budget::unlimited();
  return weights_of(code, heaviest, budget).counts;
}

// The words with a 1 at one position are counted by a transform of length n - 1: that of the dual's words without the
// position, taken with a minus sign where they have a 1 there.
std::vector<mpz_class> information_weights(const LinearCode& code) {
  const size_t n = code.shape().n;
  const SystematicForm& form = code.form();
  Budget budget = Budget::unlimited();
  const auto [words, ones] = list_binary_weights(dual_is_smaller(code) ? form.check_matrix() : form.generator_matrix(),
                                                 form.information(), budget);
  if (!dual_is_smaller(code)) return {ones.begin(), ones.end()};
  std::vector<int64_t> punctured(n);
  for (size_t i = 0; i < n; ++i) punctured[i] = static_cast<int64_t>(code.shape().k * words[i] - ones[i] - ones[i + 1]);
  std::vector<mpz_class> totals = from_dual(punctured, 2, code.redundancy(), n - 1, budget);
  totals.insert(totals.begin(), 0);
  return totals;
}

}  // namespace fecsim
