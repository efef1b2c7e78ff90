// Sending two batches through a binary symmetric channel side by side, which is quicker than one after the other.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

// Empty for any other channel.
std::optional<double> crossover_of(const Channel& channel);

// As `flip` of each stream on its rows, which are equally many.
void flip_pair(double p, RandomStream& first, Rows first_rows, RandomStream& second, Rows second_rows);

}  // namespace fecsim
