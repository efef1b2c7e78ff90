#include "codes/decoders/key_equation/plain.hpp"

namespace fecsim {
namespace {

struct Recurrence {
  Polynomial locator;
  size_t length;
};

// Berlekamp and Massey's shortest recurrence for the syndromes, started from the erasures' locator.
Recurrence shortest_recurrence(const Field& field, const Word& syndromes, const Polynomial& erasure_locator, size_t s) {
  Recurrence best{erasure_locator, s};
  Polynomial correction = erasure_locator;
  for (size_t k = s; k < syndromes.size(); ++k) {
    Symbol discrepancy = 0;
    for (size_t j = 0; j < best.locator.size() && j <= k; ++j) {
      discrepancy = field.add(discrepancy, field.multiply(best.locator[j], syndromes[k - j]));
    }
    correction.insert(correction.begin(), 0);
    if (discrepancy == 0) continue;
    Polynomial next = best.locator;
    next.resize(std::max(next.size(), correction.size()));
    field.add_multiple(next, field.negate(discrepancy), correction);
    if (2 * best.length <= k + s) {
      correction = multiply(field, {field.inverse(discrepancy)}, best.locator);
      best.length = k + 1 + s - best.length;
    }
    best.locator = trimmed(std::move(next));
  }
  return best;
}

// Chien's search and Forney's formula. The point 0 has no factor in the locator: it shows as a degree that falls one
// short of the length, and its value is what the others leave of the first syndrome.
std::optional<Word> error_pattern(const AlternantChecks& checks, const KeyEquation& equation, size_t length) {
  const Field& field = checks.fields.large();
  const Polynomial slope = derivative(field, equation.locator);
  const size_t degree = equation.locator.size() - 1;
  Word terms(checks.points.size());  // multiplier times error
  size_t roots = 0;
  for (size_t i = 0; i < terms.size(); ++i) {
    const Symbol z = checks.points[i] == 0 ? 0 : field.inverse(checks.points[i]);
    if (evaluate(field, equation.locator, z) != 0) continue;
    const Symbol divisor = field.multiply(z, evaluate(field, slope, z));
    if (divisor == 0) return std::nullopt;
    terms[i] = field.negate(field.divide(evaluate(field, equation.evaluator, z), divisor));
    ++roots;
  }
  const size_t zero = std::ranges::find(checks.points, 0) - checks.points.begin();
  if (roots != degree || length > degree + (zero < terms.size() ? 1 : 0)) return std::nullopt;
  if (length > degree) {
    Symbol rest = equation.syndromes[0];
    for (const Symbol term : terms) rest = field.subtract(rest, term);
    terms[zero] = rest;
  }

  for (size_t i = 0; i < terms.size(); ++i) {
    const std::optional<Symbol> error = checks.fields.restrict(field.divide(terms[i], checks.multipliers[i]));
    if (!error) return std::nullopt;
    terms[i] = *error;
  }
  return terms;
}

}  // namespace

KeyEquation solve_key_equation(const AlternantChecks& checks, const Received& received) {
  const Field& field = checks.fields.large();
  KeyEquation equation{.syndromes = Word(checks.count), .locator = {1}, .evaluator = {}, .errors = {}};
  for (size_t i = 0; i < received.symbols.size(); ++i) {
    if (received.symbols[i] != 0)
      field.add_multiple(equation.syndromes, checks.fields.embed(received.symbols[i]), checks.column(i));
  }
  const size_t s = received.erasures.size();
  if (s > checks.count) return equation;
  for (const size_t i : received.erasures)
    equation.locator = multiply(field, {1, field.negate(checks.points[i])}, equation.locator);

  const auto [locator, length] = shortest_recurrence(field, equation.syndromes, equation.locator, s);
  equation.locator = locator;
  Polynomial product = multiply(field, locator, equation.syndromes);
  product.resize(checks.count);
  equation.evaluator = trimmed(std::move(product));
  if (2 * length <= checks.count + s) equation.errors = error_pattern(checks, equation, length);
  return equation;
}

}  // namespace fecsim
