#include "codes/standards/best_codes.hpp"

#include "codes/standards/table.hpp"

namespace fecsim::standards {
namespace {

constexpr std::string_view kBestBinaryCodes =
#include "codes/standards/best_binary_codes.inc"
    ;

// [k,k] has distance 1. The line of a length has the index length - 1.
size_t distance_from_rises(const std::vector<Line>& lines, size_t n, size_t k) {
  size_t d = 1;
  for (size_t length = k + 1; length <= n; ++length) {
    const unsigned long digit = std::stoul(lines[length - 1][1].substr((k - 1) / 4, 1), nullptr, 16);
    d += digit >> (3 - (k - 1) % 4) & 1;
  }
  return d;
}

}  // namespace

std::optional<BestDistance> best_linear_distance(size_t q, size_t n, size_t k) {
  static const std::vector<Line> known = section_of(kBestBinaryCodes, "known");
  static const std::vector<Line> most = section_of(kBestBinaryCodes, "most");
  if (q != 2 || k < 1 || k > n || n > known.size()) return std::nullopt;
  return BestDistance{distance_from_rises(known, n, k), distance_from_rises(most, n, k)};
}

}  // namespace fecsim::standards
