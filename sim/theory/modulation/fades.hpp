// The law of a fade's power.
#pragma once

#include <vector>

namespace fecsim {

// The chance that the power is below `power`.
double chance_of_fade(double k_factor, double power);

struct FadeNode {
  double esn0;
  double weight;
};

// For the mean of a smooth function of Es/N0. The nodes come from a lattice, so that values can be kept and shared.
std::vector<FadeNode> fade_nodes(double k_factor, double mean_esn0);

}  // namespace fecsim
