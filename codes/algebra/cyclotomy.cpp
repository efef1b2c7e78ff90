#include "codes/algebra/cyclotomy.hpp"

#include <numeric>

namespace fecsim {
namespace {

constexpr size_t kMostVisits = 200'000'000;

size_t advance(size_t i, size_t step, size_t n) { return i + step < n ? i + step : i + step - n; }

Positions members_of(const ZeroSet& zeros) {
  Positions members;
  for (size_t i = 0; i < zeros.size(); ++i) {
    if (zeros[i]) members.push_back(i);
  }
  return members;
}

// A step's negative gives the same runs backwards, and its multiple by q gives their conjugates.
Positions distinct_steps(size_t q, size_t n) {
  Positions steps;
  std::vector<bool> seen(n);
  for (size_t step = 1; step < n; ++step) {
    if (seen[step] || std::gcd(step, n) != 1) continue;
    steps.push_back(step);
    for (const size_t twin : cyclotomic_coset(q, n, step)) seen[twin] = seen[n - twin] = true;
  }
  return steps;
}

// For each root, the length of the run of zeros that starts there.
Positions run_lengths(const ZeroSet& zeros, size_t step) {
  const size_t n = zeros.size();
  Positions lengths(n);
  size_t i = std::find(zeros.begin(), zeros.end(), false) - zeros.begin();
  for (size_t visited = 0, length = 0; visited < n; ++visited, i = advance(i, n - step, n)) {
    lengths[i] = length = zeros[i] ? length + 1 : 0;
  }
  return lengths;
}

}  // namespace

Positions cyclotomic_coset(size_t q, size_t n, size_t i) {
  Positions coset{i % n};
  for (size_t next = coset[0] * q % n; next != coset[0]; next = next * q % n) coset.push_back(next);
  return coset;
}

ZeroRun longest_run(size_t q, const ZeroSet& zeros) {
  const size_t n = zeros.size();
  const Positions members = members_of(zeros);
  ZeroRun best;
  for (const size_t step : distinct_steps(q, n)) {
    if (best.count == members.size()) break;
    for (const size_t first : members) {
      if (zeros[advance(first, n - step, n)]) continue;
      size_t count = 0;
      for (size_t i = first; zeros[i]; i = advance(i, step, n)) ++count;
      if (count > best.count) best = {first, step, count};
    }
  }
  return best;
}

// A run of length l that recurs s times in all, at a stride whose common factor with n is at most l, proves d >= l + s.
std::optional<size_t> hartmann_tzeng_bound(size_t q, const ZeroSet& zeros) {
  const size_t n = zeros.size();
  const Positions members = members_of(zeros);
  size_t bound = 1;
  size_t visits = 0;
  for (const size_t step : distinct_steps(q, n)) {
    const Positions lengths = run_lengths(zeros, step);
    for (size_t stride = 1; 2 * stride <= n; ++stride) {
      const size_t shortest = std::gcd(stride, n);
      for (const size_t first : members) {
        size_t length = n;
        for (size_t i = first, runs = 1; lengths[i] >= shortest; i = advance(i, stride, n), ++runs, ++visits) {
          length = std::min(length, lengths[i]);
          bound = std::max(bound, length + runs);
        }
        if (bound > members.size()) return bound;
        if (++visits > kMostVisits) return std::nullopt;
      }
      visits += 16;  // the common factor
    }
  }
  return bound;
}

}  // namespace fecsim
