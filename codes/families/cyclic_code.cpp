#include "codes/families/cyclic_code.hpp"

#include "codes/algebra/large_field.hpp"
#include "codes/algebra/polynomial.hpp"
#include "codes/algebra/polynomial_code.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostFieldBits = 512;

bool splits_within_limit(const Field& field, size_t n, Symbol shift) {
  return n % field.p() != 0 && splitting_degree(field, n, shift) * field.width() <= kMostFieldBits;
}

Polynomial usual_modulus(const Field& field, size_t n, Symbol shift) {
  const size_t degree = splitting_degree(field, n, shift) * field.m();
  const std::optional<size_t> size = tabulated_size(field.p(), degree);
  return size ? Field::of(*size).modulus() : large_field_modulus(field.p(), degree);
}

std::vector<Fact> polynomial_facts(const Field& field, size_t n, Symbol shift, const Polynomial& generator) {
  const PolynomialRing ring{field, cyclic_modulus(field, n, shift)};
  const Polynomial check = divide(field, ring.modulus, generator).quotient;
  std::vector<Fact> facts{{"generator_polynomial", polynomial_text(generator)},
                          {"check_polynomial", polynomial_text(check)}};
  if (n % field.p() == 0) return facts;
  // From g h = x^n - shift: x g h' is 0 at the roots of g, and n times the shift at those of h.
  const Polynomial scaled_x{0, field.inverse(field.multiply(n % field.p(), shift))};
  const Polynomial idempotent = ring.times(multiply(field, scaled_x, derivative(field, check)), generator);
  facts.push_back({"idempotent", polynomial_text(idempotent)});
  return facts;
}

void add_zero_facts(const SplittingField& roots, const ZeroSet& zeros, std::vector<Fact>& facts) {
  Word exponents;
  for (size_t root = 0; root < zeros.size(); ++root) {
    if (zeros[root]) exponents.push_back(roots.exponent_of(root));
  }
  facts.push_back({"zeros", exponents});
  facts.push_back({"bch_bound", uint64_t{longest_run(roots.field().q(), zeros).bch_bound()}});
  if (const std::optional<size_t> bound = hartmann_tzeng_bound(roots.field().q(), zeros))
    facts.push_back({"hartmann_tzeng_bound", uint64_t{*bound}});
}

// The generator is a codeword. So, in a cyclic code, is (x^n - 1) / (x^(n/w) - 1) of weight w, unless a zero is a
// multiple of w.
bool has_evident_word(const SplittingField& roots, const ZeroSet& zeros, const Polynomial& generator, size_t w) {
  if (weight(generator) == w) return true;
  if (roots.shift() != 1 || roots.n() % w != 0) return false;
  for (size_t root = 0; root < roots.n(); root += w) {
    if (zeros[root]) return false;
  }
  return true;
}

}  // namespace

SplittingField splitting_field_from(Arguments& arguments, const Field& field, size_t n, Symbol shift) {
  if (n % field.p() == 0) {
    arguments.refuse("n",
                     "{} shares a factor with q = {}, so the roots of unity are not distinct; nearest are {} and {}", n,
                     field.q(), n - 1, n + 1);
  }
  if (!splits_within_limit(field, n, shift)) {
    size_t below = n;
    while (!splits_within_limit(field, below, shift)) --below;
    arguments.refuse("n",
                     "the roots for length {} lie in GF({}^{}), beyond the limit of 2^{} elements; the next length "
                     "below that is within it is {}",
                     n, field.q(), splitting_degree(field, n, shift), kMostFieldBits, below);
  }
  return {field, n, shift, modulus_from(arguments, field.p(), usual_modulus(field, n, shift))};
}

std::optional<SplittingField> usual_splitting_field(const Field& field, size_t n, Symbol shift) {
  if (!splits_within_limit(field, n, shift)) return std::nullopt;
  const bool splits_at_once = splitting_degree(field, n, shift) == 1;
  return SplittingField(field, n, shift, splits_at_once ? field.modulus() : usual_modulus(field, n, shift));
}

Polynomial cyclic_modulus(const Field& field, size_t n, Symbol shift) {
  Polynomial modulus(n + 1);
  modulus.front() = field.negate(shift);
  modulus.back() = 1;
  return modulus;
}

std::unique_ptr<AlgebraicCode> cyclic_code(const Field& field, size_t n, Symbol shift, const Polynomial& generator) {
  return std::make_unique<AlgebraicCode>(polynomial_form(field, n, generator), Distance{}, std::nullopt,
                                         [=] { return polynomial_facts(field, n, shift, generator); });
}

std::unique_ptr<AlgebraicCode> cyclic_code(const SplittingField& roots, const ZeroSet& zeros, const ZeroRun& run) {
  const Polynomial generator = roots.polynomial_with(zeros);
  Distance distance{.proven = run.bch_bound()};
  if (has_evident_word(roots, zeros, generator, distance.proven)) distance.exact = distance.proven;
  const auto facts = [=] {
    std::vector<Fact> all = polynomial_facts(roots.field(), roots.n(), roots.shift(), generator);
    add_zero_facts(roots, zeros, all);
    return all;
  };
  return std::make_unique<AlgebraicCode>(polynomial_form(roots.field(), roots.n(), generator), distance,
                                         roots.checks_of(run), facts);
}

std::unique_ptr<AlgebraicCode> shortened_cyclic_code(const SplittingField& roots, const ZeroSet& zeros,
                                                     const ZeroRun& run, size_t n) {
  std::optional<AlternantChecks> checks = roots.checks_of(run);
  if (checks) {
    for (Word* row : {&checks->points, &checks->multipliers})
      row->erase(row->begin(), row->end() - static_cast<long>(n));
  }
  const Polynomial generator = roots.polynomial_with(zeros);
  return std::make_unique<AlgebraicCode>(
      polynomial_form(roots.field(), n, generator), Distance{.designed = run.count + 1}, std::move(checks),
      [generator] {
        return std::vector<Fact>{{"generator_polynomial", polynomial_text(generator)}};
      });
}

}  // namespace fecsim
