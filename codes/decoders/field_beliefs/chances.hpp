// Between what is believed of a symbol's bits, and the chances of its values.
#pragma once

#include "codes/core/symbol_beliefs.hpp"

namespace fecsim {

// From the channel's likelihoods of the whole symbol if `llrs` come with those, and else from its bits'. The largest is
// 1, and any below 2^-100 is 0.
void find_chances(const Beliefs& llrs, size_t position, size_t lane, std::span<float> chances);

// For each of a symbol's `bits`: how much its LLR moves from what was `heard`, once the checks have `told` theirs.
void find_extrinsic(std::span<const float> heard, std::span<const double> told, size_t lane,
                    std::span<PerLane<float>> bits);

}  // namespace fecsim
