// The distances of the best binary linear codes.
#pragma once

#include <cstddef>
#include <optional>

namespace fecsim::standards {

// Whatever shows the figures gives this credit. Its date matters, since some entries have since improved.
inline constexpr const char* kBestCodesSource = "A. E. Brouwer's table of binary linear codes, 11 May 2006";

struct BestDistance {
  size_t known;  // some linear code has it
  size_t most;   // no linear code has more, though a nonlinear one may
};

// Nothing unless q = 2 and 1 <= k <= n <= 256.
std::optional<BestDistance> best_linear_distance(size_t q, size_t n, size_t k);

}  // namespace fecsim::standards
