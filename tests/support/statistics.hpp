// Formulas that the tests compare with, written apart from the library's own.
#pragma once

#include <cmath>
#include <cstddef>

#include "tests/support/catch.hpp"

inline double binomial_probability(size_t n, size_t hits, double p) {
  const auto all = static_cast<double>(n);
  const auto hit = static_cast<double>(hits);
  if (p == 0 || p == 1) return hit == p * all ? 1 : 0;
  return std::exp(std::lgamma(all + 1) - std::lgamma(hit + 1) - std::lgamma(all - hit + 1) + hit * std::log(p) +
                  (all - hit) * std::log1p(-p));
}

// The probability of more than t hits among n.
inline double binomial_tail(size_t n, size_t t, double p) {
  double tail = 0;
  for (size_t hits = t + 1; hits <= n; ++hits) tail += binomial_probability(n, hits, p);
  return tail;
}

template <class Count, class Trials>
void check_five_sigma(Count count, Trials trials, double p) {
  const double mean = static_cast<double>(trials) * p;
  CAPTURE(trials, p);
  CHECK_THAT(static_cast<double>(count), WithinAbs(mean, 5 * std::sqrt(mean * (1 - p)) + 1e-9));
}
