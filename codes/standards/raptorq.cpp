#include "codes/standards/raptorq.hpp"

#include "codes/standards/table.hpp"

namespace fecsim::standards {
namespace {

constexpr std::string_view kRaptorqDegrees =
#include "codes/standards/raptorq_degrees.inc"
    ;
constexpr std::string_view kRaptorqRandom =
#include "codes/standards/raptorq_random.inc"
    ;
constexpr std::string_view kRaptorqSizes =
#include "codes/standards/raptorq_sizes.inc"
    ;

// The letters are the RFC's. Of the L intermediate symbols, the first W are summed as in an LT code, and the last P are
// always inactive.
struct RaptorqSizes {
  uint32_t padded_k, j, s, h, w;

  uint32_t l() const { return padded_k + s + h; }
  uint32_t p() const { return l() - w; }
};

RaptorqSizes raptorq_sizes(size_t k) {
  static const std::vector<size_t> table = numbers_of(kRaptorqSizes);
  size_t row = 0;
  while (table.at(row) < k) row += 5;
  const auto at = [&](size_t i) { return static_cast<uint32_t>(table[row + i]); };
  return {at(0), at(1), at(2), at(3), at(4)};
}

uint32_t raptorq_random(uint32_t y, uint32_t i, uint32_t bound) {
  static const std::vector<size_t> table = numbers_of(kRaptorqRandom);
  size_t sum = 0;
  for (size_t byte = 0; byte < 4; ++byte) sum ^= table[256 * byte + ((y >> 8 * byte) + i) % 256];
  return sum % bound;
}

uint32_t prime_from(uint32_t least) {
  for (uint32_t divisor = 2; divisor * divisor <= least; ++divisor) {
    if (least % divisor == 0) return prime_from(least + 1);
  }
  return least;
}

// The intermediate symbols whose sum is the symbol with the internal number x.
SparseMatrix::Indices terms_of_symbol(const RaptorqSizes& sizes, uint32_t p1, uint32_t x) {
  static const std::vector<size_t> limits = numbers_of(kRaptorqDegrees);
  const uint32_t y = 10267 * (sizes.j + 1) + x * ((53591 + 997 * sizes.j) | 1);
  const size_t drawn = std::ranges::upper_bound(limits, raptorq_random(y, 0, 1 << 20)) - limits.begin();
  const size_t degree = std::min<size_t>(drawn, sizes.w - 2);
  const size_t all = degree + 2 + (degree < 4 ? raptorq_random(x, 3, 2) : 0);
  SparseMatrix::Indices terms;
  terms.reserve(all);
  const uint32_t step = 1 + raptorq_random(y, 1, sizes.w - 1);
  for (uint32_t at = raptorq_random(y, 2, sizes.w); terms.size() < degree; at = (at + step) % sizes.w)
    terms.push_back(at);
  const uint32_t inactive_step = 1 + raptorq_random(x, 4, p1 - 1);
  for (uint32_t at = raptorq_random(x, 5, p1); terms.size() < all; at = (at + inactive_step) % p1) {
    if (at < sizes.p()) terms.push_back(sizes.w + at);
  }
  return terms;
}

std::vector<SparseMatrix::Indices> binary_checks_of(const RaptorqSizes& sizes) {
  const uint32_t s = sizes.s;
  std::vector<SparseMatrix::Indices> rows(s);
  for (uint32_t i = 0; i < s; ++i) rows[i] = {sizes.w - s + i, sizes.w + i % sizes.p(), sizes.w + (i + 1) % sizes.p()};
  for (uint32_t i = 0; i < sizes.w - s; ++i) {
    for (uint32_t m = 0; m < 3; ++m) rows[(i + m * (1 + i / s)) % s].push_back(i);
  }
  return rows;
}

DenseChecks dense_checks_of(const RaptorqSizes& sizes) {
  DenseChecks checks{.count = sizes.h, .inactive = sizes.p()};
  for (uint32_t i = 1; i < sizes.padded_k + sizes.s; ++i) {
    const uint32_t row = raptorq_random(i, 6, sizes.h);
    checks.ones.push_back({row, (row + raptorq_random(i, 7, sizes.h - 1) + 1) % sizes.h});
  }
  return checks;
}

}  // namespace

// The zeros that pad the message are known like the checks, and repair symbols are numbered after them.
RaptorEquations raptorq_equations(size_t k, size_t n) {
  const RaptorqSizes sizes = raptorq_sizes(k);
  const uint32_t p1 = prime_from(sizes.p());
  std::vector<SparseMatrix::Indices> rows = binary_checks_of(sizes);
  for (size_t x = k; x < sizes.padded_k; ++x) rows.push_back(terms_of_symbol(sizes, p1, x));
  const size_t zeros = rows.size();
  for (size_t x = 0; x < n; ++x) rows.push_back(terms_of_symbol(sizes, p1, x < k ? x : x + sizes.padded_k - k));
  return {.sums = SparseMatrix(sizes.l(), std::move(rows)), .zeros = zeros, .dense = dense_checks_of(sizes)};
}

}  // namespace fecsim::standards
