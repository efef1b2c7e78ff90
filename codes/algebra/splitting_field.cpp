#include "codes/algebra/splitting_field.hpp"

#include <numeric>

#include "codes/algebra/large_field.hpp"
#include "codes/algebra/polynomial.hpp"
#include "codes/algebra/polynomial_code.hpp"

namespace fecsim {
namespace {

// Lengthens a sequence that follows the monic `recurrence`.
void continue_sequence(const Field& field, const Polynomial& recurrence, size_t length, Word& sequence) {
  const size_t order = recurrence.size() - 1;
  while (sequence.size() < length) {
    const WordView last = WordView(sequence).last(order);
    Symbol next = 0;
    for (size_t i = 0; i < order; ++i) next = field.subtract(next, field.multiply(recurrence[i], last[i]));
    sequence.push_back(next);
  }
}

}  // namespace

size_t splitting_degree(const Field& field, size_t n, Symbol shift) {
  return cyclotomic_coset(field.q(), n * field.order_of(shift), 1).size();
}

SplittingField::SplittingField(Field field, size_t n, Symbol shift, const Polynomial& modulus)
    : field_(std::move(field)), n_(n), shift_(shift), r_(field_.order_of(shift)) {
  if (const std::optional<size_t> size = tabulated_size(field_.p(), modulus.size() - 1)) {
    const Field& usual = Field::of(*size);
    tables_.emplace(field_, modulus == usual.modulus() ? usual : Field(field_.p(), modulus));
    nth_power_ = tables_->restrict(element(n)).value_or(0);
  } else {
    projected_ = projected_powers(field_, modulus, r_ * n, 2 * splitting_degree(field_, n, shift));
    continue_sequence(field_, recurrence_of(field_, projected_), n + 1, projected_);
    nth_power_ = field_.divide(projected_[n], projected_[0]);
  }
  while (field_.power(nth_power_, twist_) != shift || std::gcd(twist_, n) != 1) ++twist_;
}

Symbol SplittingField::element(size_t exponent) const {
  const Field& large = tables_->large();
  return large.exp(static_cast<int64_t>((large.q() - 1) / (r_ * n_) * power_of(exponent)));
}

Positions SplittingField::conjugates(size_t root) const {
  Positions roots = cyclotomic_coset(field_.q(), r_ * n_, exponent_of(root));
  for (size_t& exponent : roots) exponent /= r_;
  return roots;
}

Polynomial SplittingField::minimal_polynomial(size_t root) const {
  const Positions roots = conjugates(root);
  Word terms;
  if (tables_) {
    for (const size_t conjugate : roots) terms.push_back(element(exponent_of(conjugate)));
    Polynomial product = with_roots(tables_->large(), terms);
    for (Symbol& coefficient : product) coefficient = tables_->restrict(coefficient).value_or(0);
    return product;
  }
  for (size_t j = 0; j < 2 * roots.size(); ++j) {
    const size_t power = j * power_of(exponent_of(root));
    terms.push_back(field_.multiply(field_.power(nth_power_, power / n_), projected_[power % n_]));
  }
  return recurrence_of(field_, terms);
}

Polynomial SplittingField::polynomial_with(const ZeroSet& zeros) const {
  Polynomial product{1};
  for (size_t root = 0; root < n_; ++root) {
    if (zeros[root] && std::ranges::min(conjugates(root)) == root)
      product = multiply(field_, minimal_polynomial(root), product);
  }
  return product;
}

ZeroSet SplittingField::zeros_of(Polynomial divisor) const {
  ZeroSet zeros(n_);
  for (size_t root = 0; root < n_ && divisor.size() > 1; ++root) {
    const Positions roots = conjugates(root);
    if (std::ranges::min(roots) != root) continue;
    Division division = divide(field_, divisor, minimal_polynomial(root));
    if (!division.remainder.empty()) continue;
    divisor = std::move(division.quotient);
    for (const size_t conjugate : roots) zeros[conjugate] = true;
  }
  return zeros;
}

std::optional<AlternantChecks> SplittingField::checks_of(const ZeroRun& run) const {
  if (!tables_) return std::nullopt;
  return checks_at_roots(*tables_, n_, {element(exponent_of(run.first)), element(r_ * run.step), run.count});
}

}  // namespace fecsim
