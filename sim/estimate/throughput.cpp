#include "sim/estimate/throughput.hpp"

namespace fecsim {
namespace {

// Sums over words of what each gained, which is 1 or 0, and of what it cost, in first transmissions.
struct GainsAndCosts {
  double gains = 0;
  double costs = 0;
  double costs_of_gains = 0;
  double squared_costs = 0;

  GainsAndCosts with_word(double gain, double cost) const {
    return {gains + gain, costs + cost, costs_of_gains + gain * cost, squared_costs + cost * cost};
  }

  // Under random exponential weights on the words, gains / costs has nearly the beta distribution of the same mean and
  // variance. This is its point so many normal deviations from the middle.
  double quantile(double z) const {
    const double mean = gains / costs;
    const double variance = (gains - 2 * mean * costs_of_gains + mean * mean * squared_costs) / (costs * costs);
    if (mean <= 0 || mean >= 1 || variance <= 0) return std::min(mean, 1.0);
    const double size = mean * (1 - mean) / variance;
    return beta_quantile(mean * size, (1 - mean) * size, z);
  }
};

}  // namespace

uint64_t symbols_sent(const Tally& tally, const Shape& shape) {
  return tally.trials * shape.transmissions.first + tally.retransmissions.sum * shape.transmissions.step;
}

// Each end allows for one more word of the most extreme kind, which the sample may have missed. So the interval is not
// empty where all words fare alike, and with one transmission it is Clopper and Pearson's.
Estimate estimate_throughput(const Tally& tally, const Shape& shape, double confidence, uint64_t distinct_trials) {
  if (tally.trials == 0) return {};
  const auto first = static_cast<double>(shape.transmissions.first);
  const double step = static_cast<double>(shape.transmissions.step) / first;
  const auto words = static_cast<double>(tally.trials);
  const auto right = static_cast<double>(tally.trials - tally.word_errors.sum);
  const auto again = static_cast<double>(tally.retransmissions.sum);
  const double distinct = std::min(1.0, static_cast<double>(distinct_trials) / words);
  const GainsAndCosts seen{
      .gains = distinct * right,
      .costs = distinct * (words + step * again),
      .costs_of_gains = distinct * (right + step * (again - static_cast<double>(tally.retransmissions_in_vain))),
      .squared_costs = distinct * (words + 2 * step * again + step * step * tally.retransmissions.squares)};

  const double peak = shape.rate() * static_cast<double>(shape.n) / first;
  const double z = normal_score(confidence);
  const double value = seen.gains / seen.costs;
  return {.value = peak * value,
          .low = peak * std::min(value, seen.with_word(0, static_cast<double>(shape.n) / first).quantile(-z)),
          .high = peak * std::max(value, seen.with_word(1, 1).quantile(z))};
}

}  // namespace fecsim
