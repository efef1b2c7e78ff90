#include "codes/decoders/key_equation/errata.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The weights constant + slope j for the powers j below `count`.
Word weights(const Field& field, size_t count, int64_t constant, int64_t slope) {
  Word word(count);
  for (size_t j = 0; j < count; ++j) word[j] = field.from_integer(constant + slope * static_cast<int64_t>(j));
  return word;
}

// Its degree is below the locator's length, which is at most the locator's number of coefficients.
Batch evaluator_of(const Field& field, const Batch& locator, const Batch& reversed_syndromes, Scratch& scratch) {
  const Batch evaluator = scratch.batch(std::min(locator.length(), reversed_syndromes.length()), locator.width);
  for (size_t j = 0; j < evaluator.length(); ++j) {
    const size_t rows = (j + 1) * locator.width;
    dot_rows(field, locator.bits.first(rows), reversed_syndromes.bits.last(rows), evaluator.symbol(j));
  }
  return evaluator;
}

}  // namespace

Evaluation::Evaluation(const Field& field, const Word& points, const Word& weights, const Word& scales) {
  for (size_t j = 0; j < weights.size(); ++j) {
    if (weights[j] != 0) powers_.push_back(j);
  }
  const size_t runs = (points.size() + kRun - 1) / kRun;
  for (size_t first = 0; first < points.size(); first += kRun) {
    Word image(std::min(kRun, points.size() - first));
    const auto image_of = [&](size_t input) -> WordView {
      const size_t j = powers_[input];
      for (size_t i = 0; i < image.size(); ++i) {
        const Symbol z = points[first + i] == 0 ? 0 : field.inverse(points[first + i]);
        image[i] = field.multiply(field.multiply(weights[j], scales[first + i]), field.power(z, j));
      }
      return image;
    };
    runs_.emplace_back(field, powers_.size(), image.size(), image_of, runs);
  }
}

void Evaluation::apply(const Batch& coefficients, size_t first, const Batch& values) const {
  Scratch scratch;
  const size_t count = std::ranges::lower_bound(powers_, coefficients.length()) - powers_.begin();
  const Batch used = scratch.batch(count, coefficients.width);
  for (size_t i = 0; i < count; ++i) std::ranges::copy(coefficients.symbol(powers_[i]), used.symbol(i).begin());
  runs_[first / kRun].apply(used, values);
}

Errata::Errata(const AlternantChecks& checks, bool with_values)
    : field_(checks.fields.large()), zero_(std::ranges::find(checks.points, 0) - checks.points.begin()) {
  const size_t n = checks.points.size();
  if (!with_values) {
    cube_ = CubeSearch::if_cheaper(field_, checks.points, checks.count / 2);
    if (!cube_) rest_.emplace(field_, checks.points, weights(field_, checks.count / 2 + 1, 1, 0), Word(n, 1));
    return;
  }
  rest_.emplace(field_, checks.points, weights(field_, checks.count + 1, 1, -1), Word(n, 1));
  Word scales;
  for (const Symbol multiplier : checks.multipliers) scales.push_back(field_.negate(field_.inverse(multiplier)));
  for_values_.emplace(ForValues{.slope = {field_, checks.points, weights(field_, checks.count + 1, 0, 1), Word(n, 1)},
                                .numerator = {field_, checks.points, weights(field_, checks.count, 1, 0), scales},
                                .value_at_zero = {}});
  if (zero_ == n) return;
  // The error at the point 0 is what the others leave of the first syndrome, which stands in its place.
  Matrix first_check(n, 1);
  for (size_t i = 0; i < n; ++i)
    first_check[i][0] = field_.multiply(scales[zero_], i == zero_ ? field_.negate(1) : checks.multipliers[i]);
  for_values_->value_at_zero.emplace(field_, first_check);
}

Row Errata::find(const Locators& locators, const Batch& reversed_syndromes, const Batch& errors) const {
  const size_t n = errors.length();
  Scratch scratch;
  const Rows roots = for_values_ ? scratch.rows(n) : errors.bits;
  if (cube_) {
    cube_->find_roots(locators.coefficients, roots);
  } else {
    search_by_runs(locators.coefficients, reversed_syndromes, roots, errors);
  }

  const Rows found = scratch.rows(locators.degrees.size());
  const Rows digits = scratch.zero_rows(std::max<size_t>(found.size(), std::bit_width(n)));
  count_by_lane(roots, digits);
  xor_rows(digits, locators.degrees, found);
  const Row splits = ~or_all(found);
  if (zero_ == n || reversed_syndromes.bits.empty()) return splits & locators.full_degree;

  if (for_values_) {
    const Batch value = scratch.batch(1, errors.width);
    std::ranges::copy(reversed_syndromes.bits.last(errors.width), errors.symbol(zero_).begin());
    for_values_->value_at_zero->apply(errors, value);
    std::ranges::copy(value.bits, errors.symbol(zero_).begin());
  } else {
    roots[zero_] = locators.one_short;
  }
  return splits & (locators.full_degree | locators.one_short);
}

void Errata::search_by_runs(const Batch& locator, const Batch& reversed_syndromes, Rows roots,
                            const Batch& errors) const {
  const size_t n = roots.size();
  Scratch scratch;
  const Batch evaluator = for_values_ ? evaluator_of(field_, locator, reversed_syndromes, scratch) : Batch{};
  const Batch value_room = scratch.batch(std::min(n, Evaluation::kRun), locator.width);
  const Batch slope_room = scratch.batch_like(value_room, value_room.length());
  for (size_t first = 0; first < n; first += Evaluation::kRun) {
    const Rows run = roots.subspan(first, std::min(Evaluation::kRun, n - first));
    const Batch values = value_room.slice(0, run.size());
    const Batch slopes = slope_room.slice(0, run.size());
    rest_->apply(locator, first, values);
    if (for_values_) {
      for_values_->slope.apply(locator, first, slopes);
      add_rows(field_, values.bits, slopes.bits, values.bits);
    }
    or_groups(values.bits, run);
    for (Row& lanes : run) lanes = ~lanes;
    if (for_values_) find_values(evaluator, first, slopes, run, errors.slice(first, run.size()));
  }
}

// The positions of a run share one inversion, so a slope of zero would spoil the others; such slopes become 1.
void Errata::find_values(const Batch& evaluator, size_t first, const Batch& slopes, ConstRows roots,
                         const Batch& errors) const {
  Scratch scratch;
  const Rows nonzero = scratch.rows(roots.size());
  or_groups(slopes.bits, nonzero);
  for (size_t i = 0; i < roots.size(); ++i) slopes.symbol(i).back() |= ~nonzero[i];
  invert_rows(field_, slopes.bits);
  for_values_->numerator.apply(evaluator, first, errors);
  multiply_rows(field_, slopes.bits, errors.bits, errors.bits);
  keep_groups(roots, errors.bits);
}

}  // namespace fecsim
