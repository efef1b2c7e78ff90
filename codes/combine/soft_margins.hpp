// How reliable the inner words of a concatenated code are, by their soft values.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim {

inline constexpr Symbol kMarginLevels = 15;

// A rival differs from the decoded word in at least d bits, so it loses by at least the sum of the d least of
// `agreements`: the soft values, with their signs turned where the word has a 1. This reorders them.
float least_margin(std::span<float> agreements, size_t d);

// From 1 to kMarginLevels, in proportion to the largest; 0 for a negative margin, which stands for a failure.
Word levels_of(std::span<const float> margins);

}  // namespace fecsim
