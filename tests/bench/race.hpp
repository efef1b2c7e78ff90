// Times two contenders on the same work.
#pragma once

#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

// Soft decoders have no formula, and differ in their precision, so their rates need only agree within this factor.
inline constexpr double kSoftSlack = 3;

struct Contender {
  std::string name;
  Chain chain;
  double expected_rate;  // of the errors that the chain counts; NaN if it is not known
  double slack = 1;      // the factor by which the true rate may differ from that
};

struct Race {
  std::string name;
  Contender ours;
  Contender rival;  // absent if its chain is empty
  double goal;      // our words a second over the rival's, or 0 for none
};

struct Showing {
  double words_per_second;  // the median over the rounds
  double error_rate;
  double sigmas_off;  // from the nearest rate that is allowed; NaN if none is expected
};

struct Outcome {
  Showing ours;
  Showing rival;
  double ratio;  // the median of each round's own ratio
};

Outcome run_race(const Race& race);

}  // namespace fecsim::bench
