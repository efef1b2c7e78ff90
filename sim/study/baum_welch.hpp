// The likeliest hidden Markov chains for a trace.
#pragma once

#include "sim/study/forward_backward.hpp"

namespace fecsim {

struct FittedChains {
  // With one state, two, and so on. The last has its states in order of their hits, and its figures rounded.
  std::vector<Expectation> by_states;
  bool has_converged = true;  // the last
};

// Work is limited by counting it, and the starts are seeded, so a trace always gives the same chains.
FittedChains fit_chains(std::string_view marks, size_t states);

}  // namespace fecsim
