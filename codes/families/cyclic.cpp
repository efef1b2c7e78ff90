// Cyclic and constacyclic codes: the multiples of a divisor of x^n - shift.
#include "codes/algebra/polynomial.hpp"
#include "codes/core/family.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/families/cyclic_code.hpp"
#include "codes/families/declared_distance.hpp"

namespace fecsim {
namespace {

Symbol shift_from(Arguments& arguments, const Field& field) {
  const int64_t given = arguments.integer("shift");
  const auto size = static_cast<size_t>(std::abs(given));
  if (size == 0 || size >= field.q())
    arguments.refuse("shift", "{} is no nonzero element of GF({}); use 1 to {}, or -1", given, field.q(),
                     field.q() - 1);
  const Symbol shift = given < 0 ? field.negate(size) : size;
  arguments.set("shift", int64_t{shift});
  return shift;
}

// The lengths next to n at which the generator divides x^n - shift.
std::string lengths_that_fit(const Field& field, const Polynomial& generator, size_t n, Symbol shift) {
  const PolynomialRing ring{field, generator};
  const size_t longest = std::min(kMaxLength, (size_t{1} << 27) / generator.size());
  Positions lengths;
  Polynomial power{1};
  for (size_t length = 1; length <= longest && (lengths.empty() || lengths.back() < n); ++length) {
    power = ring.times({0, 1}, power);
    if (power == Polynomial{shift} && length >= generator.size()) lengths.push_back(length);
  }
  if (lengths.empty()) return fmt::format("nor does it at any length up to {}", longest);
  if (lengths.size() == 1 || lengths.back() < n) return fmt::format("it does at n = {}", lengths.back());
  return fmt::format("it does at n = {} and {}", lengths[lengths.size() - 2], lengths.back());
}

std::unique_ptr<AlgebraicCode> from_generator(Arguments& arguments, size_t n) {
  const Field field = field_from(arguments);
  const Symbol shift = shift_from(arguments, field);
  const Polynomial given = polynomial_over(field, arguments, "generator");
  if (given.empty() || given.size() > n) {
    arguments.refuse("generator", "{} leaves only the zero word; give a nonzero polynomial of degree below n = {}",
                     polynomial_text(given), n);
  }
  const Polynomial generator = monic(field, given);
  if (!divide(field, cyclic_modulus(field, n, shift), generator).remainder.empty()) {
    arguments.refuse("generator", "{} does not divide x^{}-{} over GF({}); {}", polynomial_text(given), n, shift,
                     field.q(), lengths_that_fit(field, generator, n, shift));
  }
  const std::optional<SplittingField> roots = usual_splitting_field(field, n, shift);
  if (!roots) return cyclic_code(field, n, shift, generator);
  const ZeroSet zeros = roots->zeros_of(generator);
  return cyclic_code(*roots, zeros, longest_run(field.q(), zeros));
}

std::unique_ptr<AlgebraicCode> from_zeros(Arguments& arguments, size_t n) {
  const Field field = subfield_from(arguments);
  const SplittingField roots = splitting_field_from(arguments, field, n, shift_from(arguments, field));
  const auto r = static_cast<int64_t>(roots.shift_order());
  const auto order = r * static_cast<int64_t>(n);
  ZeroSet zeros(n);
  for (const int64_t given : arguments.integers("zeros")) {
    const int64_t exponent = (given % order + order) % order;
    if (const int64_t past = (exponent + r - 1) % r; past != 0) {
      arguments.refuse("zeros", "{} gives no root of x^{}-{}, whose exponents are 1 modulo {}; nearest are {} and {}",
                       given, n, roots.shift(), r, given - past, given - past + r);
    }
    for (const size_t root : roots.conjugates(exponent / r)) zeros[root] = true;
  }
  if (zeros == ZeroSet(n, true))
    arguments.refuse("zeros",
                     "with their conjugates these are all {} roots, which leaves only the zero word; give fewer", n);
  return cyclic_code(roots, zeros, longest_run(field.q(), zeros));
}

std::unique_ptr<Code> make_cyclic(Arguments& arguments) {
  const size_t n = arguments.count("n");
  auto code =
      arguments.one_of({"generator", "zeros"}) == "zeros" ? from_zeros(arguments, n) : from_generator(arguments, n);
  const size_t bch_bound = code->distance().at_least();
  DistanceRange found = code->distance().exact ? DistanceRange{bch_bound, bch_bound} : minimum_distance(*code);
  found.least = std::max(found.least, bch_bound);
  Distance distance = distance_from(arguments, found);
  if (!distance.for_decoding() && bch_bound > 1) distance.designed = bch_bound;
  code->set_distance(distance);
  return code;
}

}  // namespace

CodeFamily cyclic_family() {
  constexpr int64_t kMost = Field::kMaxSize - 1;
  return {
      {.name = "cyclic",
       .summary = "The multiples of a divisor of x^n - shift, given as such or by its zeros. With zeros, field_poly "
                  "is that of the roots' field.",
       .parameters = with_field(
           {Parameter::integer("n", "length", 1, kMaxLength),
            Parameter::polynomial("generator", "a divisor of x^n - shift").optional(),
            Parameter::integers("zeros", "exponents of the generator's roots; conjugates are added", -kMost * kMost,
                                kMost * kMost)
                .optional(),
            Parameter::integer("shift", "factor on the symbol that wraps round; -1 is negacyclic", -kMost, kMost)
                .defaults_to(1),
            declared_distance_parameter()}),
       .example = R"({"type": "cyclic", "n": 15, "generator": "x^8+x^7+x^6+x^4+1"})"},
      make_cyclic};
}

}  // namespace fecsim
