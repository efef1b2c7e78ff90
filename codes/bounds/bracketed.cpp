#include "codes/bounds/bracketed.hpp"

#include <algorithm>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <numeric>

namespace fecsim {

double root_between(const RealFunction& function, Evaluated one, Evaluated other, double precision) {
  if (one.x > other.x) std::swap(one, other);
  boost::math::tools::eps_tolerance<double> has_all_digits(46);
  const auto is_narrow = [&](double a, double b) { return std::abs(b - a) < precision || has_all_digits(a, b); };
  uintmax_t steps = 60;
  const auto [left, right] =
      boost::math::tools::toms748_solve(function, one.x, other.x, one.value, other.value, is_narrow, steps);
  return std::midpoint(left, right);
}

double lowest_between(const RealFunction& function, double low, double high, int bits) {
  return boost::math::tools::brent_find_minima(function, low, high, bits).second;
}

size_t first_failure(size_t low, size_t high, const std::function<bool(size_t)>& holds) {
  using Counter = boost::counting_iterator<size_t, boost::use_default, ptrdiff_t>;
  return *std::partition_point(Counter(low), Counter(std::max(low, high + 1)), holds);
}

size_t first_failure_near(size_t low, size_t high, const std::function<bool(size_t)>& holds) {
  for (size_t step = 1; low <= high; step *= 2) {
    const size_t next = std::min(low + step - 1, high);
    if (!holds(next)) return next == low ? low : first_failure(low, next - 1, holds);
    low = next + 1;
  }
  return low;
}

}  // namespace fecsim
