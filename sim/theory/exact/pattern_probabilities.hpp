// The probability of every pattern of hits on a few bits, for channels with memory.
#pragma once

#include "channels/noise_law.hpp"

namespace fecsim::exact {

// Bit i of an index says whether bit i of the trial is hit.
std::vector<long double> pattern_probabilities(const NoiseLaw& law, size_t bits);

}  // namespace fecsim::exact
