#include "codes/combine/soft_margins.hpp"

#include <numeric>

namespace fecsim {

float least_margin(std::span<float> agreements, size_t d) {
  const std::span<float> least = agreements.first(std::min(d, agreements.size()));
  std::partial_sort(agreements.begin(), least.end(), agreements.end());
  return std::accumulate(least.begin(), least.end(), 0.0F);
}

Word levels_of(std::span<const float> margins) {
  const float largest = std::ranges::max(margins);
  float least = largest;
  for (const float margin : margins) least = margin == kMarginOfFailure ? least : std::min(least, margin);
  Word levels;
  for (const float margin : margins) {
    const float share = margin > least ? (margin - least) / (largest - least) : 0;
    levels.push_back(margin == kMarginOfFailure ? 0 : 1 + static_cast<Symbol>(share * (kMarginLevels - 1)));
  }
  return levels;
}

}  // namespace fecsim
