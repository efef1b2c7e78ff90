// Bounds on A_q(n, d), the most words that a code of length n and distance d over q symbols can have. All are exact
// integers; docs/theory.md has the formulas.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <optional>

namespace fecsim {

// Gilbert's is a lower bound, and the rest are upper. Grey's holds only for binary codes closed under complement.
enum class Bound { gilbert, singleton, plotkin, hamming, elias, johnson, lp, grey };

// The greatest n for which `size_bound` works out this bound. That of `singleton` also limits the linear bounds.
size_t longest_length(Bound bound, size_t q);

// Nothing where the bound does not apply, past `longest_length`, or unless q >= 2 and 1 <= d <= n.
std::optional<mpz_class> size_bound(Bound bound, size_t q, size_t n, size_t d);

// No linear code has a greater dimension than Griesmer's, and some linear code has Varshamov's.
// Nothing unless q is a prime power.
std::optional<size_t> griesmer_k(size_t q, size_t n, size_t d);
std::optional<size_t> varshamov_k(size_t q, size_t n, size_t d);

// The greatest k with q^k <= `size`, which is at least 1.
size_t dimension_within(size_t q, const mpz_class& size);

// Whether `largest_distance` searches at this length.
bool is_cheap_to_search(Bound bound, size_t q, size_t n);

// The largest d for which `size_bound` is at least `size`. Nothing if there is none, or at a length where the search
// would hold up a run.
std::optional<size_t> largest_distance(Bound bound, size_t q, size_t n, const mpz_class& size);
// The same up to `longest_length`, which may take seconds.
std::optional<size_t> search_largest_distance(Bound bound, size_t q, size_t n, const mpz_class& size);

}  // namespace fecsim
