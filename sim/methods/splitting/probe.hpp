// What the suspects prove of a point's rates, by importance sampling with the real decoder.
#pragma once

#include "sim/methods/splitting/impulses.hpp"
#include "sim/methods/splitting/replicates.hpp"

namespace fecsim {

Probing probe_near(const std::vector<Suspect>& suspects, const Testbed& testbed);

}  // namespace fecsim
