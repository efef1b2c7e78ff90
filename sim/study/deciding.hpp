// Simulating one point for only as long as a question about its rates is open.
#pragma once

#include <functional>

#include "sim/estimate/interval.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// Above this, direct simulation is quick.
inline constexpr double kRareTarget = 1e-5;

struct Effort {
  uint64_t seed;
  int threads;
  double deadline;  // by `now`
};

// The rates of one point, by measure. One that is only bounded has NaN for its value.
struct Rating {
  Method method = Method::exact;
  std::array<Estimate, kRateCount> rates = {};
  uint64_t words = 0;
  bool timed_out = false;
  Estimate throughput = {};
};

// The plan has one point, whose words double until `is_decided`, or more would not help. The method is
// `stratified` if that is asked for and can serve.
Rating simulate_until(Plan plan, bool prefers_strata, const Effort& effort,
                      const std::function<bool(const Rating&)>& is_decided);

}  // namespace fecsim
