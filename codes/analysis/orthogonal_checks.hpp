// Checks that meet in one position and nowhere else.
#pragma once

#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// A check solved for one symbol: in every codeword that symbol is the sum of factors[i] times those at positions[i].
struct Vote {
  Positions positions;
  Word factors;
};

// Estimates of one symbol that have no position in common. The first is the symbol itself.
using Votes = std::vector<Vote>;

// For each information position, as many as a search finds. It has a fixed seed and a limit on work, so every machine
// gets the same answer.
std::vector<Votes> orthogonal_estimates(const LinearCode& code);

size_t fewest(const std::vector<Votes>& estimates);

}  // namespace fecsim
