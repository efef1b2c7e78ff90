// The best word-error rate at a given length and size, on a channel with independent hits.
#pragma once

#include <map>
#include <span>

#include "sim/theory/limits/allowance.hpp"
#include "sim/theory/limits/transmission.hpp"

namespace fecsim {

struct ErrorBounds {
  long double converse = 0;  // no code does better
  long double rcu = 0;       // some code does as well
};

// Both bounds are means, over the number of hits, of terms that do not depend on p. This keeps those terms.
class FiniteLengthBounds {
 public:
  explicit FiniteLengthBounds(const Transmission& sent) : sent_(sent) {}

  // One for each point, or none if they cost too much.
  std::vector<ErrorBounds> at(std::span<const IndependentHits> points, Allowance& allowance);

 private:
  // By the number of hits. They never fall, and both are 1 past the end.
  using Terms = std::vector<ErrorBounds>;

  double cost_of(std::span<const IndependentHits> points) const;
  ErrorBounds at(const IndependentHits& hits);
  ErrorBounds with_errors(size_t length, long double p);

  Transmission sent_;
  Terms erasure_terms_;
  std::map<std::pair<size_t, bool>, Terms> error_terms_;  // by unerased length, and whether far words are likelier
};

// The same where the laws only erase: in any units, and with or without memory.
std::vector<ErrorBounds> bounds_on_erasures(const Transmission& sent, std::span<const NoiseLaw> laws,
                                            Allowance& allowance);

double normal_approximation(const Transmission& sent, const IndependentHits& hits, const Capacity& capacity);

// The same limits turned round: how large a code can be, at a given word-error rate.
// Each is log2 of the number of words. A bound that would cost too much is NaN.
struct SizesAtTarget {
  double converse;  // no larger code meets the target
  double rcu;       // some code this large does
  double normal;
};

SizesAtTarget sizes_at_target(size_t q, size_t n, const IndependentHits& hits, double target);

}  // namespace fecsim
