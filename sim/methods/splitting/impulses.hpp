// The search for light codewords and trapping sets by error impulses. It does not wait for noise to find them, so it
// sees those that are rare where a descent starts.
#pragma once

#include "sim/methods/splitting/testbed.hpp"

namespace fecsim {

// Bits on which noise has made the decoder fail.
struct Suspect {
  std::vector<Positions> images = {};  // the bits, and those that the code's symmetry makes of them
  double push = 0;                     // the least mean noise on them that did
};

// The likeliest at the testbed's level. Its work is bounded, and grows no faster than the code's length.
std::vector<Suspect> find_suspects(const Testbed& testbed);

}  // namespace fecsim
