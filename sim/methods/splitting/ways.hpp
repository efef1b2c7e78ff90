// How the trials of a batch fail.
#pragma once

#include "sim/link/chain.hpp"
#include "sim/methods/splitting/replicates.hpp"

namespace fecsim {

// The chain holds what its decoder is to get, which is overwritten. Every lane must fail.
std::map<WayOfFailing, size_t> ways_of_failing(const Codec& codec, const Chain& chain);

}  // namespace fecsim
