// Whether a code and a channel meet a target at one value of their open parameter.
#pragma once

#include <map>

#include "sim/estimate/interval.hpp"
#include "sim/estimate/throughput.hpp"
#include "sim/experiment/open_pair.hpp"
#include "sim/study/deciding.hpp"

namespace fecsim {

struct Question {
  OpenPair pair;
  std::string rate;  // such as "wer"
  double target;
  Effort effort;

  bool is_of_throughput() const { return rate == kThroughput; }
};

struct Probe {
  double value;
  Method method;
  Estimate rate;  // of which less is better
  double code_rate;
  uint64_t words = 0;
  Estimate measured = rate;  // or the throughput for which that stands in

  bool seems_to_meet(double target) const { return rate.value <= target; }
  bool meets(double target) const { return rate.high <= target; }
  bool misses(double target) const { return rate.low > target; }
};

// What a search has tried.
class Probes {
 public:
  // By their place on the scale of the search, which rises with the value.
  using ByPlace = std::map<double, Probe>;

  explicit Probes(const Question& question) : question_(question) {}

  // The exact rate if there is one. Otherwise it simulates until the interval leaves out the target, or is so narrow
  // that the value must be near the answer. Null for a value that is refused, and once the time is up.
  const Probe* at(double place, double value);
  // Whether there is such a code and channel. False once the time is up.
  bool accepts(double value);

  const ByPlace& all() const { return all_; }
  bool timed_out() const { return timed_out_at_.has_value(); }
  const std::optional<double>& timed_out_at() const { return timed_out_at_; }
  // Why each value was refused.
  const std::map<double, std::string>& refusals() const { return refusals_; }

 private:
  bool attempt(double value, const std::function<void(Plan)>& use);

  const Question& question_;
  ByPlace all_;
  std::map<double, std::string> refusals_;
  std::optional<double> timed_out_at_;
};

}  // namespace fecsim
