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

// A basis of the check columns so far, in which each vector is a sum of the latest columns that can give it. A column
// that it reduces to zero ends a codeword, which starts at the earliest column met.
size_t longest_detected_burst(const LinearCode& code) {
  const size_t n = code.shape().n;
  const size_t r = code.redundancy();
  if (n * r * r > 4 * kBurstSearchSteps || n * r > Matrix::kMaxEntries) return code.distance().at_least() - 1;
  const Field& field = code.field();
  const Matrix columns = code.form().check_columns();
  struct Sum {
    Word vector;
    size_t start = 0;
  };
  std::vector<Sum> basis(r);
  size_t longest = r;
  for (size_t end = 0; end < n; ++end) {
    Sum sum{{columns[end].begin(), columns[end].end()}, end};
    for (size_t i = 0; i < r && !sum.vector.empty(); ++i) {
      if (sum.vector[i] == 0) continue;
      if (basis[i].vector.empty() || basis[i].start < sum.start) std::swap(basis[i], sum);
      if (sum.vector.empty()) break;
      field.add_multiple(sum.vector, field.negate(field.divide(sum.vector[i], basis[i].vector[i])), basis[i].vector);
    }
    if (!sum.vector.empty() || r == 0) longest = std::min(longest, end - sum.start);
  }
  return longest;
}

}  // namespace fecsim
