// Rough counts of words, for deciding what is feasible. They overflow to infinity rather than wrap.
#pragma once

#include <cmath>
#include <cstddef>

namespace fecsim {

inline double word_count(size_t q, size_t length) {
  return std::pow(static_cast<double>(q), static_cast<double>(length));
}

// The words of length n and weight w.
inline double sphere_size(size_t q, size_t n, size_t w) {
  double size = w <= n ? 1 : 0;
  for (size_t i = 0; i < w && i < n; ++i)
    size = size * static_cast<double>((n - i) * (q - 1)) / static_cast<double>(i + 1);
  return size;
}

// Those of weight at most `radius`.
inline double ball_size(size_t q, size_t n, size_t radius) {
  double size = 0;
  for (size_t w = 0; w <= radius && std::isfinite(size); ++w) size += sphere_size(q, n, w);
  return size;
}

}  // namespace fecsim
