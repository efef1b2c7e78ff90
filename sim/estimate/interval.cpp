#include "sim/estimate/interval.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>

namespace fecsim {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

// Korn and Graubard: the number of independent chances that would give the variance seen between trials.
double effective_size(const Count& errors, double trials_run, double trials, double chances, double confidence) {
  const double rate = static_cast<double>(errors.sum) / (trials_run * chances);
  if (rate == 0 || rate == 1 || chances == 1) return trials;
  const double variance = errors.squares / (trials_run * chances * chances) - rate * rate;
  const double size = trials * (variance > 0 ? std::min(chances, rate * (1 - rate) / variance) : chances);
  // The variance rests on the few trials that had errors, so it is discounted as Student's t discounts a small sample.
  const double freedom = 2 + std::min(trials, size * std::min(rate, 1 - rate));
  const double t = quantile(boost::math::students_t_distribution<double, InDoubles>(freedom), (1 + confidence) / 2);
  // No clumping is worse than a whole trial at a time.
  return std::max(trials, size * std::pow(normal_score(confidence) / t, 2));
}

}  // namespace

double normal_score(double confidence) { return std::sqrt(2.0) * boost::math::erf_inv(confidence, InDoubles()); }

// Where both shapes are large the library takes milliseconds, and the Cornish-Fisher series is right to seven digits.
double beta_quantile(double a, double b, double z) {
  const double sum = a + b;
  if (std::min(a, b) < 3000) {
    const double tail = std::erfc(std::abs(z) / std::sqrt(2.0)) / 2;
    return z < 0 ? boost::math::ibeta_inv(a, b, tail, InDoubles()) : boost::math::ibetac_inv(a, b, tail, InDoubles());
  }
  const double skew = 2 * (b - a) * std::sqrt(sum + 1) / ((sum + 2) * std::sqrt(a * b));
  const double kurtosis = 6 * ((a - b) * (a - b) * (sum + 1) - a * b * (sum + 2)) / (a * b * (sum + 2) * (sum + 3));
  const double deviations =
      z + skew * (z * z - 1) / 6 + kurtosis * z * (z * z - 3) / 24 - skew * skew * z * (2 * z * z - 5) / 36;
  return (a + deviations * std::sqrt(a * b / (sum + 1))) / sum;
}

Estimate clopper_pearson(double errors, double trials, double confidence) {
  if (trials <= 0) return {};
  const double z = normal_score(confidence);
  return {.value = errors / trials,
          .low = errors > 0 ? beta_quantile(errors, trials - errors + 1, -z) : 0,
          .high = errors < trials ? beta_quantile(errors + 1, trials - errors, z) : 1};
}

Estimate estimate_rate(const Count& errors, uint64_t trials, uint64_t chances, double confidence,
                       uint64_t distinct_trials) {
  if (trials == 0) return {};
  const double rate = static_cast<double>(errors.sum) / (static_cast<double>(trials) * static_cast<double>(chances));
  const auto distinct = static_cast<double>(std::min(trials, distinct_trials));
  const double size =
      effective_size(errors, static_cast<double>(trials), distinct, static_cast<double>(chances), confidence);
  const bool is_binomial = chances == 1 && trials <= distinct_trials;
  Estimate estimate = clopper_pearson(is_binomial ? static_cast<double>(errors.sum) : rate * size, size, confidence);
  estimate.value = rate;
  return estimate;
}

Rates Rates::of(const Shape& shape, const std::function<Estimate(Measure)>& estimate_of) {
  Rates rates{estimate_of(kWordErrors), estimate_of(kMessageErrors), estimate_of(kUndetectedErrors)};
  if (shape.counts_symbols()) rates.ser = estimate_of(kSymbolErrors);
  if (shape.counts_bits()) rates.ber = shape.q == 2 ? rates.ser : estimate_of(kBitErrors);
  return rates;
}

Estimate Rates::operator[](Measure measure) const {
  return std::array{wer, uer, fer, ser.value_or(Estimate{}), ber.value_or(Estimate{})}.at(measure);
}

Rates estimate_rates(const Tally& tally, const Shape& shape, double confidence, uint64_t distinct_trials) {
  const auto rate = [&](Measure measure) {
    const size_t chances = shape.words_per_trial * chances_a_word(measure, shape);
    return estimate_rate(tally[measure], tally.trials, chances, confidence, distinct_trials);
  };
  // An interval is slow to find, and several rates often share one.
  const Estimate wer = rate(kWordErrors);
  return Rates::of(shape, [&](Measure measure) {
    return tally[measure] == tally.word_errors && chances_a_word(measure, shape) == 1 ? wer : rate(measure);
  });
}

}  // namespace fecsim
