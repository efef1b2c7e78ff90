// Error rates with confidence intervals.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "codes/core/code.hpp"
#include "sim/estimate/tally.hpp"

namespace fecsim {

// NaN until something has been counted.
struct Estimate {
  double value = std::numeric_limits<double>::quiet_NaN();
  double low = value;
  double high = value;
};

// Half the width of a normal interval, in standard deviations: 1.96 for 0.95.
double normal_score(double confidence);

// The point of Beta(a, b) that lies z normal deviations from the middle.
double beta_quantile(double a, double b, double z);

// For `errors` among `trials` independent chances; neither need be whole.
Estimate clopper_pearson(double errors, double trials, double confidence);

// For errors that clump: each of the independent trials has `chances` of them, which need not be independent.
// Trials beyond `distinct_trials` repeat earlier ones, and do not narrow the interval.
Estimate estimate_rate(const Count& errors, uint64_t trials, uint64_t chances, double confidence,
                       uint64_t distinct_trials = UINT64_MAX);

struct Rates {
  Estimate wer = {};
  Estimate fer = {};
  Estimate uer = {};
  std::optional<Estimate> ser = {};  // where the code counts symbols
  std::optional<Estimate> ber = {};  // where it counts bits

  // `estimate_of(measure)` for each rate that the code has.
  static Rates of(const Shape& shape, const std::function<Estimate(Measure)>& estimate_of);
  Estimate operator[](Measure measure) const;
};

Rates estimate_rates(const Tally& tally, const Shape& shape, double confidence, uint64_t distinct_trials = UINT64_MAX);

}  // namespace fecsim
