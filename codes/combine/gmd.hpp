// Generalised minimum distance decoding of a concatenated code.
#pragma once

#include <limits>

#include "codes/combine/concatenation.hpp"
#include "codes/core/word.hpp"

namespace fecsim {

// With the `bounded` decoder of every part, whatever was named. The parts have one word a trial.
std::unique_ptr<Decoder> bounded_gmd_decoder(const Concatenation& parts);

// How reliable the inner words of a concatenated code are, by their soft values.
inline constexpr Symbol kMarginLevels = 15;
inline constexpr float kMarginOfFailure = -std::numeric_limits<float>::infinity();

// A rival differs from the decoded word in at least d bits, so it loses by at least the sum of the d least of
// `agreements`: the soft values, with their signs turned where the word has a 1. This reorders them.
float least_margin(std::span<float> agreements, size_t d);

// Evenly from 1 for the least to kMarginLevels for the largest, and 0 for a failure. Margins below zero keep their
// order, since a long inner word seldom has any other.
Word levels_of(std::span<const float> margins);

}  // namespace fecsim
