// Public: running experiments from another program. See docs/library.md.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fecsim {

// The whole `fecsim` command, for a `main` to return. It never throws.
int run_program(int argc, char** argv);

// A rate and its confidence interval. All are NaN where the code has no such rate, or the point was skipped.
struct MeasuredRate {
  double value;
  double low;
  double high;
};

struct MeasuredPoint {
  double x;
  MeasuredRate wer;
  MeasuredRate ber;
  std::string stop_reason;
};

struct MeasuredCurve {
  std::string label;
  std::vector<MeasuredPoint> points;
};

// Runs the text of an experiment on this process's threads, and writes no file. Bad input throws a
// std::runtime_error that names the place and the cause.
std::vector<MeasuredCurve> simulate(std::string_view experiment);

}  // namespace fecsim
