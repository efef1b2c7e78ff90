// A channel with memory, fitted to a trace and judged against it.
#pragma once

#include "sim/study/burstiness.hpp"

namespace fecsim {

struct ModelScore {
  size_t states;
  double log_likelihood;
  double bic;  // the Bayesian information criterion; less is better
};

struct TraceFit {
  MarkovHits chain;  // its states are in order of their hits
  size_t hits = 0;
  std::vector<ModelScore> scores = {};  // from one state, which has no memory, to the chain's
  Burstiness burstiness = {};
  std::string verdict = {};
  std::vector<std::string> warnings = {};
};

// The marks are 0, 1 and ?. With `erase` a 1 is an erasure too. Refuses a trace that cannot show so many states.
TraceFit fit_trace(std::string_view marks, size_t states, bool erase);

}  // namespace fecsim
