// Residue codes: the cyclic codes of prime length whose zeros are the nonzero squares, or higher powers, modulo n.
#include "codes/core/family.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/families/cyclic_code.hpp"
#include "codes/families/declared_distance.hpp"

namespace fecsim {
namespace {

bool is_prime(size_t n) { return characteristic_of(n) == n; }

// The residues must be closed under multiplication by q, so q must be one of them.
bool exists(size_t n, size_t q, size_t power) {
  return is_prime(n) && q % n != 0 && (n - 1) % power == 0 && (n - 1) / power % cyclotomic_coset(q, n, 1).size() == 0;
}

void check_length(const Arguments& arguments, size_t n, size_t q, size_t power) {
  if (exists(n, q, power)) return;
  size_t below = n;
  size_t above = n;
  while (below > 2 && !exists(below, q, power)) --below;
  while (above <= kMaxLength && !exists(above, q, power)) ++above;
  std::string cause =
      fmt::format("q = {} is no nonzero {} modulo {}", q, power == 2 ? "square" : "residue of that power", n);
  if ((n - 1) % power != 0) cause = fmt::format("the power {} does not divide {} - 1", power, n);
  if (!is_prime(n)) cause = fmt::format("{} is not prime", n);
  if (below > 2 && above <= kMaxLength) arguments.refuse("n", "{}; nearest are {} and {}", cause, below, above);
  if (below > 2 || above <= kMaxLength) arguments.refuse("n", "{}; nearest is {}", cause, below > 2 ? below : above);
  arguments.refuse("n", "{}; no length suits this q and power, so lower the power", cause);
}

// The extended quadratic-residue code looks the same from every position, so a lightest word has a nonzero sum. Such
// a word has d^2 >= n, and if binary an odd weight, which for n = 8 i - 1 is 3 modulo 4.
DistanceRange by_theorems(DistanceRange range, size_t n, size_t q) {
  const auto possible = [&](size_t d) { return d * d >= n && (q != 2 || (n % 8 == 7 ? d % 4 == 3 : d % 2 == 1)); };
  while (!possible(range.least)) ++range.least;
  while (!possible(range.most)) --range.most;
  return range;
}

std::unique_ptr<Code> make_quadratic_residue(Arguments& arguments) {
  const Field field = subfield_from(arguments);
  const size_t n = arguments.count("n");
  const size_t power = arguments.count("power");
  check_length(arguments, n, field.q(), power);
  const SplittingField roots = splitting_field_from(arguments, field, n);
  const Field& modulo_n = Field::of(n);
  ZeroSet residues(n);
  for (Symbol i = 1; i < n; ++i) residues[modulo_n.power(i, power)] = true;

  auto code = cyclic_code(roots, residues, longest_run(field.q(), residues));
  DistanceRange found = minimum_distance(*code);
  found.least = std::max(found.least, code->distance().at_least());
  code->set_distance(distance_from(arguments, power == 2 ? by_theorems(found, n, field.q()) : found));
  return code;
}

// Longer ones are slow to decode.
std::vector<Ladder> residue_ladders(size_t bits) {
  Ladder ladder;
  for (size_t n = 2 * bits - 1; n <= 47; ++n) {
    if (n > 7 && exists(n, 2, 2)) ladder.push_back(fmt::format("quadratic_residue:n={}", n));
  }
  return {ladder};
}

}  // namespace

CodeFamily quadratic_residue_family() {
  return {
      {.name = "quadratic_residue",
       .summary = "The cyclic code whose zeros are the nonzero squares, or higher powers, modulo a prime n. It is "
                  "decoded to its true distance. field_poly is that of the roots' field.",
       .parameters = with_field(
           {Parameter::integer("n", "length, a prime modulo which q is a residue", 3, kMaxLength),
            Parameter::integer("power", "2 for squares, 3 for cubes; it divides n - 1", 2, kMaxLength).defaults_to(2),
            declared_distance_parameter()}),
       .example = R"({"type": "quadratic_residue", "n": 17})",
       .ladders = residue_ladders},
      make_quadratic_residue};
}

}  // namespace fecsim
