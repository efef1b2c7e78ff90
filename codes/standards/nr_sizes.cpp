#include "codes/standards/nr_sizes.hpp"

#include <algorithm>
#include <cmath>

#include "codes/standards/table.hpp"

namespace fecsim::standards {
namespace {

constexpr std::string_view kNrMcs =
#include "codes/standards/nr_mcs.inc"
    ;
constexpr std::string_view kNrBlockSizes =
#include "codes/standards/nr_block_sizes.inc"
    ;

}  // namespace

std::vector<Mcs> nr_mcs_table(size_t table) {
  const Line line = lines_of(kNrMcs).at(table - 1);
  std::vector<Mcs> schemes;
  for (size_t i = 0; i < line.size(); i += 2) schemes.push_back({std::stoul(line[i]), std::stoi(line[i + 1]) / 2048.0});
  return schemes;
}

std::vector<size_t> nr_small_block_sizes() { return numbers_of(kNrBlockSizes); }

size_t nr_block_size(double bits, double rate) {
  const std::vector<size_t> small = nr_small_block_sizes();
  if (bits <= static_cast<double>(small.back())) {
    const double unit = std::ldexp(1, std::max(3, std::ilogb(bits) - 6));
    return *std::ranges::lower_bound(small, static_cast<size_t>(unit * std::floor(bits / unit)));
  }
  const double unit = std::ldexp(1, std::ilogb(bits - 24) - 5);
  const double with_crc = std::max(3840.0, unit * std::round((bits - 24) / unit)) + 24;
  const double blocks = rate <= 0.25 ? std::ceil(with_crc / 3816) : with_crc > 8448 ? std::ceil(with_crc / 8424) : 1;
  return static_cast<size_t>(8 * blocks * std::ceil(with_crc / (8 * blocks))) - 24;
}

}  // namespace fecsim::standards
