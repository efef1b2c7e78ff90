// A sweep that gives only a grid and two rates. Each curve's points are found before it runs, and are then recorded in
// the experiment under "found".
#pragma once

#include "sim/experiment/plan.hpp"
#include "sim/experiment/sweep.hpp"

namespace fecsim {

inline constexpr size_t kMaxFoundPoints = 1000;  // of one search

struct OpenRange {
  Parameter parameter;
  double step = 0;         // the grid is its whole multiples,
  int64_t per_decade = 0;  // or else whole powers of 10^(1 / this)
  int64_t least_index = 0;
  int64_t most_index = 0;
  bool is_of_bits = false;
  double upper = 0.5;
  double lower = 1e-3;

  // The rest belongs to one curve.
  std::function<Curve(const std::vector<double>& values)> channel_curve = {};
  StopRule stop = {};  // not a shard's share
  uint64_t key = 0;    // of all that decides its points

  const char* rate_name() const { return is_of_bits ? "ber" : "wer"; }
  double value_at(int64_t index) const;
  // The nearest that the parameter allows.
  int64_t index_of(double value) const;
  // A value that most channels accept.
  int64_t usual_index() const;
};

// Gives a curve that has an open range these points.
void set_points(Curve& curve, const std::vector<double>& values);

// Gives each open range its key. The plan must not be a shard yet.
void key_ranges(Plan& plan);
// Each curve that awaits its range, unless it is `left_out`, takes what the experiment records under its key.
void take_found_ranges(text::Json& experiment, Plan& plan, const Positions& left_out = {});
// Writes the points of the open ranges into the plan's JSON.
void record_ranges(Plan& plan);

namespace experiment {

// Whether it is a range with neither end.
bool is_open_range(const Parameter& parameter, const Json& json);
// Its one value stands in for those that are to be found.
Sweep read_open_range(const Parameter& parameter, const Json& json, const std::string& place);
// Over those values of a numeric parameter.
Sweep sweep_of(const Parameter& parameter, const std::vector<double>& values);

}  // namespace experiment
}  // namespace fecsim
