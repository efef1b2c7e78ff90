#include "sim/estimate/binomial.hpp"

#include <cmath>

namespace fecsim {

long double log_choose(size_t n, size_t k) {
  const auto log_factorial = [](size_t count) { return std::lgamma(static_cast<long double>(count + 1)); };
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

long double binomial_probability(size_t n, size_t hits, long double p) {
  if (hits > n) return 0;
  if (p <= 0 || p >= 1) return hits == (p <= 0 ? 0 : n) ? 1 : 0;
  return std::exp(log_choose(n, hits) + hits * std::log(p) + (n - hits) * std::log1p(-p));
}

// Sums the side that lies away from the mean, where terms fall and nothing cancels.
long double binomial_tail(size_t n, size_t t, long double p) {
  if (t >= n || p <= 0) return 0;
  if (p >= 1) return 1;
  const bool upward = t + 1 >= n * p;
  const long double odds = upward ? p / (1 - p) : (1 - p) / p;
  long double sum = 0;
  long double term = binomial_probability(n, upward ? t + 1 : t, p);
  // Counting misses instead of hits turns the downward sum into an upward one.
  for (size_t count = upward ? t + 1 : n - t; count <= n && term > sum * 1e-20L; ++count) {
    sum += term;
    term *= odds * (n - count) / (count + 1);
  }
  return upward ? sum : 1 - sum;
}

}  // namespace fecsim
