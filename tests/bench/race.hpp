// Times contenders on the same work.
#pragma once

#include <vector>

#include "tests/bench/contenders.hpp"
#include "tests/bench/table.hpp"

namespace fecsim::bench {

// The most that a decoder may lose against another, and still have its speed compared.
inline constexpr double kMostLossDb = 0.05;

struct Contender {
  Chain chain;           // empty if the user has not named the program
  double expected_rate;  // of the errors that the chain counts; NaN if it is not known
  // A soft decoder has no formula. It is held to its rivals, and to the rate expected, by this: itself with
  // `kMostLossDb` less noise.
  Chain with_less_noise = {};
};

struct Rival {
  std::string name;
  Contender contender;
  double goal = 0;           // our words a second over the rival's
  bool is_same_work = true;  // then both error rates are shown
};

// Adds a row for each rival that is present, or one for fecsim alone. A rival that fails has a row that says so.
void race(Table& table, const std::string& name, const Contender& ours, std::vector<Rival> rivals);

// The goal for the vector target in use. Narrower targets than these have none.
double goal_for(double avx512, double avx2);

double median(std::vector<double> values);

}  // namespace fecsim::bench
