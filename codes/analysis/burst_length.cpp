#include "codes/analysis/burst_length.hpp"

#include <utility>

#include "codes/analysis/structure.hpp"

namespace fecsim {
namespace {

constexpr size_t kBurstSearchSteps = 500'000'000;

// Two bursts `gap` apart have one syndrome if A = x^gap B modulo g, and `power` is x^gap modulo g. For A and B of at
// most b <= r / 2 terms, every solution is a multiple of the one that Euclid's algorithm meets when its remainder first
// fits A. The degree of its B is r less that of the remainder before. Gives the length of the longer burst.
std::optional<size_t> colliding_length(const Field& field, const Polynomial& g, const Polynomial& power, size_t b,
                                       size_t room) {
  const size_t most_terms = std::min(b, room);
  Polynomial before = g;
  Polynomial remainder = power;
  while (remainder.size() > b) {
    if (g.size() - remainder.size() + 1 > most_terms) return std::nullopt;
    Polynomial next = divide(field, std::move(before), remainder).remainder;
    before = std::exchange(remainder, std::move(next));
  }
  return std::max(remainder.size(), g.size() - before.size() + 1);
}

}  // namespace

Polynomial generator_polynomial_of(const LinearCode& code) {
  Polynomial generator = parity_row(code, code.shape().k - 1);
  std::ranges::reverse(generator);
  generator.push_back(1);
  return generator;
}

// From Reiger's bound r / 2 downwards. Bursts that overlap span at most r symbols, and so never make a codeword.
size_t longest_corrected_burst(const LinearCode& code) {
  const size_t n = code.shape().n;
  const size_t r = code.redundancy();
  const size_t t = (code.distance().at_least() - 1) / 2;
  const Polynomial g = generator_polynomial_of(code);
  size_t b = std::min(r / 2, kBurstSearchSteps / (n * r));
  Polynomial power{1};
  for (size_t gap = 1; gap < n && b > t; ++gap) {
    power.insert(power.begin(), 0);
    power = divide(code.field(), std::move(power), g).remainder;
    while (b > 0 && gap >= b) {
      const std::optional<size_t> length = colliding_length(code.field(), g, power, b, n - gap);
      if (!length) break;
      b = *length - 1;
    }
  }
  return std::max(b, t);
}

}  // namespace fecsim
