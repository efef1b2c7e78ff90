// Times two contenders on the same work.
#pragma once

#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

struct Contender {
  std::string name;
  Chain chain;
  double exact_rate;  // of the errors that the chain counts; NaN if there is no formula
};

struct Race {
  std::string name;
  Contender ours;
  Contender rival;
  double goal;  // our words a second over the rival's
};

struct Showing {
  double words_per_second;  // the median over the rounds
  double error_rate;
  double sigmas_from_exact;
};

struct Outcome {
  Showing ours;
  Showing rival;
  double ratio;  // the median of each round's own ratio
};

Outcome run_race(const Race& race);

}  // namespace fecsim::bench
