#include "codes/standards/nr_polar.hpp"

#include <array>

#include "codes/standards/table.hpp"

namespace fecsim::standards {
namespace {

constexpr std::string_view kPolarReliability =
#include "codes/standards/nr_polar_reliability.inc"
    ;
constexpr std::string_view kPolarInputOrder =
#include "codes/standards/nr_polar_input_order.inc"
    ;
// 3GPP TS 38.212, Table 5.4.1.1-1.
constexpr std::array<size_t, 32> kSubblocks{0,  1,  2,  4,  3,  5,  6,  7,  8,  16, 9,  17, 10, 18, 11, 19,
                                            12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27, 29, 30, 31};

}  // namespace

Positions nr_polar_reliability(size_t n) {
  Positions order = numbers_of(kPolarReliability);
  std::erase_if(order, [&](size_t position) { return position >= n; });
  return order;
}

Positions nr_polar_input_order(size_t count) {
  Positions order = numbers_of(kPolarInputOrder);
  const size_t absent = order.size() - count;
  std::erase_if(order, [&](size_t bit) { return bit < absent; });
  for (size_t& bit : order) bit -= absent;
  return order;
}

Positions nr_polar_subblock_order(size_t n) {
  const size_t size = n / kSubblocks.size();
  Positions order;
  for (const size_t block : kSubblocks) {
    for (size_t i = 0; i < size; ++i) order.push_back(block * size + i);
  }
  return order;
}

}  // namespace fecsim::standards
