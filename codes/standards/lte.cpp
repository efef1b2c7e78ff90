#include "codes/standards/lte.hpp"

#include "codes/standards/table.hpp"

namespace fecsim::standards {
namespace {

constexpr std::string_view kLteInterleavers =
#include "codes/standards/lte_interleavers.inc"
    ;

}  // namespace

std::vector<size_t> lte_sizes() {
  const std::vector<size_t> table = numbers_of(kLteInterleavers);
  std::vector<size_t> sizes;
  for (size_t row = 0; row < table.size(); row += 3) sizes.push_back(table[row]);
  return sizes;
}

Positions lte_interleaver(size_t k) {
  const std::vector<size_t> table = numbers_of(kLteInterleavers);
  Positions order;
  for (size_t row = 0; row < table.size(); row += 3) {
    for (size_t i = 0; table[row] == k && i < k; ++i) order.push_back((table[row + 1] + table[row + 2] * i) * i % k);
  }
  return order;
}

}  // namespace fecsim::standards
