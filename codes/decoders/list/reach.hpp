// How far Guruswami and Sudan's decoder reaches on a GRS code, and at what price.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

namespace fecsim {

// The polynomial Q(x, y) that vanishes at the received points. Each codeword that agrees with enough is a root in y.
struct Interpolation {
  size_t multiplicity;
  size_t y_degree;
  double operations;  // in the field, for one word, roughly
};

struct ListReach {
  size_t q, n, k;

  size_t unique_radius() const { return (n - k) / 2; }
  // The largest radius below n - sqrt(n (k - 1)).
  size_t johnson_radius() const;
  // What is left of a radius beside at most n - k erasures.
  size_t errors_beside(size_t erasures, size_t radius) const;

  // The least that finds every codeword within `errors`, unless it takes more than `most_operations`.
  std::optional<Interpolation> interpolation(size_t errors, size_t erasures, double most_operations = INFINITY) const;
  // The largest radius that stays within both limits, whatever is erased.
  size_t largest_radius(double most_operations, size_t most_multiplicity = SIZE_MAX) const;
};

}  // namespace fecsim
