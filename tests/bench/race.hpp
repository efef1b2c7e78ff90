// Times contenders on the same work.
#pragma once

#include <vector>

#include "tests/bench/contenders.hpp"
#include "tests/bench/table.hpp"

namespace fecsim::bench {

// Soft decoders have no formula, and differ in their precision, so their rates need only agree within this factor.
inline constexpr double kSoftSlack = 3;

struct Contender {
  Chain chain;           // empty if the user has not named the program
  double expected_rate;  // of the errors that the chain counts; NaN if it is not known
  double slack = 1;      // the factor by which the true rate may differ from that
};

struct Rival {
  std::string name;
  Contender contender;
  double goal = 0;           // our words a second over the rival's
  bool is_same_work = true;  // then, if neither rate is known, the two are held near each other
};

// Adds a row for each rival that is present, or one for fecsim alone.
void race(Table& table, const std::string& name, const Contender& ours, std::vector<Rival> rivals);

// The goal for the vector target in use. Narrower targets than these have none.
double goal_for(double avx512, double avx2);

double median(std::vector<double> values);

}  // namespace fecsim::bench
