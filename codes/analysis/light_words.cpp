#include "codes/analysis/light_words.hpp"

#include "codes/analysis/counting.hpp"
#include "codes/analysis/information_set.hpp"
#include "codes/core/split_mix.hpp"

namespace fecsim {
namespace {

// One draw of an information set. A code of high rate is first shortened at random, which keeps the matrices small.
struct Draw {
  explicit Draw(const LinearCode& code)
      : q(code.shape().q),
        checks(code.redundancy()),
        k(std::min(code.shape().k, std::max<size_t>(2 * checks, 256))),
        shortened(k < code.shape().k),
        elimination((shortened ? 2 : 1) * elimination_cost(q, k, k + checks)) {
    while (changes < k && search_cost(changes + 1) <= 4 * elimination) ++changes;
  }

  double search_cost(size_t count) const { return sphere_size(q, k, count) * steps_a_word(q, checks); }

  size_t q;
  size_t checks;
  size_t k;
  bool shortened;
  double elimination;
  size_t changes = 1;
};

}  // namespace

double light_word_cost(const LinearCode& code, size_t w) {
  const Draw draw(code);
  const auto q = static_cast<double>(draw.q);
  const size_t changes = std::min(draw.changes, w);
  double log_chance = -static_cast<double>(draw.checks) * std::log(q);  // that the checks hold the other symbols
  for (size_t i = 0; i < std::min(w - changes, draw.checks); ++i)
    log_chance += std::log(static_cast<double>(draw.checks - i) * (q - 1) / static_cast<double>(i + 1));
  const double finds_a_draw = sphere_size(draw.q, draw.k, changes) / (q - 1) * std::exp(log_chance);
  return (draw.elimination + draw.search_cost(changes)) / std::clamp(finds_a_draw, 1e-100, 1.0);
}

void look_for_light_words(const LinearCode& code, DistanceRange& range, uint64_t seed, Budget& budget) {
  const Draw draw(code);
  const size_t n = code.shape().n;
  const size_t length = draw.k + draw.checks;
  const size_t entries = n * (draw.shortened ? draw.checks : draw.k);
  if (std::max(entries, length * length) > Matrix::kMaxEntries && (draw.shortened || entries > Matrix::kMaxEntries))
    return;
  if (range.settled() || !budget.affords(draw.elimination + 10 * static_cast<double>(entries))) return;

  const Matrix matrix = draw.shortened ? code.form().check_matrix() : code.form().generator_matrix();
  const Word zero(length);
  SplitMix random(seed);
  while (!range.settled() && budget.affords(draw.elimination)) {
    budget.spend(draw.elimination);
    Positions order = complement({}, n);
    random.shuffle(order);
    order.resize(length);
    Matrix generator = matrix.columns_at(order);
    if (draw.shortened) generator = SystematicForm::from_checks(code.field(), generator).generator_matrix();
    const InformationSet set(code.field(), std::move(generator), complement({}, length));
    for (size_t changes = 1; changes <= draw.changes && !range.settled(); ++changes) {
      if (const auto lighter = set.nearest(zero, changes, range.most, range.least, budget))
        range.most = lighter->distance;
    }
  }
}

}  // namespace fecsim
