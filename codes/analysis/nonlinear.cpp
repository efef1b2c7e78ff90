#include "codes/analysis/nonlinear.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/word_list.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "codes/core/split_mix.hpp"

namespace fecsim {
namespace {

// Whether a few tries find two codewords whose sum is none.
bool finds_sum_outside(const Code& code, const Field& field) {
  SplitMix random(1);
  const auto random_codeword = [&] {
    Word message(code.shape().trial_message_length());
    for (Symbol& symbol : message) symbol = random.below(code.shape().message_q);
    return code.encode(message);
  };
  for (int attempt = 0; attempt < 16; ++attempt) {
    Word sum = random_codeword();
    field.add_multiple(sum, 1, random_codeword());
    if (code.encode(code.message_of(sum)) != sum) return true;
  }
  return false;
}

// Over the default field of q elements, since the code names none. Other polynomials give the same sums.
std::optional<bool> linearity_of(const Code& code) {
  const Shape& shape = code.shape();
  if (characteristic_of(shape.q) == 0) return false;
  const Field& field = Field::of(shape.q);
  if (finds_sum_outside(code, field)) return false;
  if (!can_list_codewords(code)) return std::nullopt;
  Matrix words = all_codewords(code);
  return exact_power(shape.q, row_reduce(field, words).size()) == words.rows();
}

void examine_by_dual(const SparseCounts& dual, Report& report, Budget& budget) {
  const Shape& shape = report.shape;
  report.external_distance = dual.size() - 1;
  if (shape.n * shape.k * shape.width() > kMostReportedBits) return;
  report.weights = krawtchouk_sums(shape.q, shape.n, dual, shape.n, budget);
  const mpz_class dual_size = report.weights[0];
  for (mpz_class& count : report.weights) count /= dual_size;
  report.distance_distribution.assign(report.weights.begin(), report.weights.end());
}

void compare_all_pairs(const Matrix& words, Report& report, Budget& budget) {
  const std::vector<uint64_t> pairs = pairs_by_distance(report.shape.q, words, budget);
  SparseCounts ordered_pairs{{0, report.size}};
  for (size_t i = 1; i < pairs.size(); ++i) {
    if (pairs[i] != 0) ordered_pairs[i] = 2 * pairs[i];
  }
  report.distance_distribution.resize(pairs.size());
  for (const auto& [i, count] : ordered_pairs) report.distance_distribution[i] = mpq_class(count) / report.size;
  if (ordered_pairs.size() > 1) report.distance.least = report.distance.most = std::next(ordered_pairs.begin())->first;

  const std::vector<mpz_class> dual =
      krawtchouk_sums(report.shape.q, report.shape.n, ordered_pairs, report.shape.n, budget);
  report.external_distance = report.shape.n - std::ranges::count(dual, 0);
}

void examine_list(const Matrix& words, Report& report, Budget& budget) {
  const Shape& shape = report.shape;
  report.weights.resize(shape.n + 1);
  for (size_t i = 0; i < words.rows(); ++i) ++report.weights[weight(words[i])];
  if (budget.affords(pair_comparison_cost(shape.q, words)))
    budget.within(0.9 * budget.left(), [&](Budget& part) { compare_all_pairs(words, report, part); });
  if (!budget.affords(covering_radius_cost(shape.q, shape.n))) return;
  budget.within(0.8 * budget.left(), [&](Budget& part) {
    const size_t radius = covering_radius(shape.q, words, part);
    report.covering_radius = {radius, radius};
  });
}

}  // namespace

void examine_nonlinear(const Code& code, Report& report, Budget& budget) {
  report.linear = linearity_of(code);
  if (report.linear == false) report.self_dual = false;
  if (const auto* known = dynamic_cast<const KnownDualDistances*>(&code)) {
    budget.within(budget.left() / 2, [&](Budget& part) { examine_by_dual(known->dual_distances(), report, part); });
  } else if (can_list_codewords(code)) {
    examine_list(all_codewords(code), report, budget);
  }
}

}  // namespace fecsim
