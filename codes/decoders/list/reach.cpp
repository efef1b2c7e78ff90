#include "codes/decoders/list/reach.hpp"

#include <algorithm>

namespace fecsim {
namespace {

// The square root, rounded up.
size_t least_with_square(uint64_t square) {
  auto root = static_cast<size_t>(std::sqrt(static_cast<double>(square)));
  while (root * root < square) ++root;
  return root;
}

// Koetter's steps, then Roth and Ruckenstein's with their searches of the field, and the evaluations at both ends.
double operations_of(double q, double n, double k, double agreements, double m, double y_degree) {
  const double width = y_degree + 1;
  const double terms = m * (agreements - k + 1) * width;
  return (n - k + 1) * m * (m + 3) / 4 * width * terms + k * k * width * width / 2 + q * (y_degree + k * (m - 1)) +
         3 * n * k;
}

}  // namespace

size_t ListReach::johnson_radius() const { return n - least_with_square(n * (k - 1) + 1); }

// Johnson's condition is on agreements^2 / length. Keeping that ratio keeps the multiplicity, and so the work, about
// where it is. Unique decoding goes further where nearly all the checks are spent on erasures.
size_t ListReach::errors_beside(size_t erasures, size_t radius) const {
  const size_t length = n - erasures;
  const size_t agreements = least_with_square(((n - radius) * (n - radius) * length + n - 1) / n);
  return std::max(length - std::min(agreements, length), std::min(radius, (length - k) / 2));
}

// Q(x, f(x)) has m zeros for each agreement, so it vanishes if its degree is less. Such a Q exists once it has more
// terms than there are conditions.
std::optional<Interpolation> ListReach::interpolation(size_t errors, size_t erasures, double most_operations) const {
  const size_t length = n - erasures;
  const size_t agreements = length - errors;
  const auto real = [](size_t count) { return static_cast<double>(count); };
  for (size_t m = 1;; ++m) {
    size_t terms = 0;
    for (size_t j = 0; j * (k - 1) < m * agreements; ++j) {
      const double operations = operations_of(real(q), real(length), real(k), real(agreements), real(m), real(j));
      if (operations > most_operations) return std::nullopt;
      terms += m * agreements - j * (k - 1);
      if (terms > length * m * (m + 1) / 2) return Interpolation{m, j, operations};
    }
  }
}

size_t ListReach::largest_radius(double most_operations, size_t most_multiplicity) const {
  const auto fits = [&](size_t radius) {
    for (size_t erasures = 0; erasures <= n - k; ++erasures) {
      const size_t errors = errors_beside(erasures, radius);
      if (2 * errors + erasures <= n - k) continue;
      const std::optional<Interpolation> least = interpolation(errors, erasures, most_operations);
      if (!least || (erasures == 0 && least->multiplicity > most_multiplicity)) return false;
    }
    return true;
  };
  size_t low = unique_radius();
  for (size_t high = johnson_radius(); low < high;) {
    const size_t middle = (low + high + 1) / 2;
    if (fits(middle)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

}  // namespace fecsim
