#include "codes/algebra/grs_checks.hpp"

namespace fecsim {

Symbol times_differences(const AlternantChecks& checks, size_t position, WordView others) {
  const Field& field = checks.fields.large();
  const Symbol x = checks.points[position];
  size_t log = field.log(checks.multipliers[position]);
  for (const Symbol other : others) log += other == x ? 0 : field.log(field.subtract(x, other));
  return field.exp(static_cast<int64_t>(log));
}

std::optional<AlternantChecks> grs_checks(const Code& code) {
  const auto* source = dynamic_cast<const MayBeAlternant*>(as_linear(code));
  std::optional<AlternantChecks> checks = source != nullptr ? source->alternant_checks() : std::nullopt;
  if (!checks || !(checks->fields.large() == as_linear(code)->field())) return std::nullopt;
  return checks->count == as_linear(code)->redundancy() ? checks : std::nullopt;
}

AlternantChecks shortened_checks(AlternantChecks checks, const Positions& removed) {
  const Positions kept = complement(removed, checks.points.size());
  checks.points = pick(checks.points, kept);
  checks.multipliers = pick(checks.multipliers, kept);
  return checks;
}

// The checks that remain are those whose polynomials vanish at the removed points.
AlternantChecks punctured_checks(AlternantChecks checks, const Positions& removed) {
  const Word gone = pick(checks.points, removed);
  for (size_t i = 0; i < checks.points.size(); ++i) checks.multipliers[i] = times_differences(checks, i, gone);
  checks.count -= removed.size();
  return shortened_checks(std::move(checks), removed);
}

// By Lagrange, the sum of g(x_i) / prod (x_i - x_j) is 0 for every g of degree below n - 1.
Word evaluation_multipliers(const AlternantChecks& checks) {
  Word multipliers(checks.points.size());
  for (size_t i = 0; i < multipliers.size(); ++i)
    multipliers[i] = checks.fields.large().inverse(times_differences(checks, i, checks.points));
  return multipliers;
}

}  // namespace fecsim
