#include "codes/graph/dense_checks.hpp"

#include <algorithm>

#include "codes/simd/rows.hpp"

namespace fecsim {

// By Horner's rule, so a column costs a few additions however many checks there are.
void DenseChecks::apply(const Batch& symbols, const Batch& sums) const {
  std::array<Row, kWidth> running{};
  const auto double_it = [&] {  // x^8 = x^4 + x^3 + x^2 + 1, and the highest power is first
    const Row top = running[0];
    running = {running[1],       running[2],       running[3], running[4] ^ top,
               running[5] ^ top, running[6] ^ top, running[7], top};
  };
  const auto add = [](ConstRows term, Rows sum) { xor_rows(sum.last(term.size()), term, sum.last(term.size())); };
  std::ranges::fill(sums.bits, Row{});
  for (size_t column = 0; column < ones.size(); ++column) {
    add(symbols.symbol(column), running);
    for (const uint32_t row : ones[column]) add(running, sums.symbol(row));
    double_it();
  }
  add(symbols.symbol(ones.size()), running);
  for (size_t row = 0; row < count; ++row) {
    add(running, sums.symbol(row));
    add(symbols.symbol(ones.size() + 1 + row), sums.symbol(row));
    double_it();
  }
}

}  // namespace fecsim
