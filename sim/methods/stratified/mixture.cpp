#include "sim/methods/stratified/mixture.hpp"

#include <cmath>
#include <limits>

namespace fecsim {
namespace {

constexpr long double kUnsampledPenalty = 50;

}  // namespace

Rates rates_within(const Stratum& stratum, const Shape& shape, double confidence) {
  // Part of an enumeration is no random sample.
  if (stratum.tally.trials == 0 || (stratum.enumerated && !stratum.is_exact()))
    return {kUnknownRate, kUnknownRate, kUnknownRate, kUnknownRate, kUnknownRate};
  Rates rates = estimate_rates(stratum.tally, shape, confidence);
  rates.ser = rates.ser.value_or(kUnknownRate);
  rates.ber = rates.ber.value_or(kUnknownRate);
  if (!stratum.is_exact()) return rates;
  const auto settle = [](Estimate& rate) { rate.low = rate.high = rate.value; };
  settle(rates.wer);
  settle(rates.uer);
  // An erasure reads as 0, so what it does to a message depends on the message, and that was drawn at random.
  if (stratum.hits.erasures > 0 && rates.wer.value > 0) return rates;
  for (Estimate* rate : {&rates.fer, &*rates.ser, &*rates.ber}) settle(*rate);
  return rates;
}

Mixture::Mixture(std::vector<Component> components, long double rest)
    : components_(std::move(components)), unseen_(rest) {
  for (const auto& [hits, weight, rate, trials] : components_) {
    const auto squared = [](long double deviation) { return deviation * deviation; };
    value_ += weight * rate.value;
    if (trials == 0) unsampled_ += weight;
    below_ += squared(weight * (rate.value - rate.low));
    (rate.value > 0 ? above_ : unseen_) +=
        rate.value > 0 ? squared(weight * (rate.high - rate.value)) : weight * rate.high;
  }
  below_ = std::sqrt(below_);
  above_ = std::sqrt(above_);
}

Estimate Mixture::estimate() const {
  const auto as_rate = [](long double rate) { return static_cast<double>(std::clamp(rate, 0.0L, 1.0L)); };
  // The sum's own rounding must not put an exact rate outside its interval.
  const long double rounding = 1e-12L * value_;
  const long double high = value_ + above_ + unseen_ + rounding;
  return {.value = as_rate(value_),
          .low = as_rate(value_ - below_ - rounding),
          .high = high > 0 ? std::max(as_rate(high), std::numeric_limits<double>::min()) : 0};
}

double Mixture::relative_width() const {
  const long double width = below_ + above_ + unseen_ + kUnsampledPenalty * unsampled_;
  return width == 0 ? 0 : static_cast<double>(width / value_);
}

long double Mixture::share_of_width(const Component& component) const {
  const auto& [hits, weight, rate, trials] = component;
  const long double width = weight * (rate.high - rate.low);
  return rate.value > 0 && width > 0 ? width * width / (below_ + above_) : width;
}

// An upper limit falls as 1 / trials, and a deviation as its square root.
long double Mixture::gain_a_trial(const Component& component) const {
  if (component.trials == 0) return kUnsampledPenalty * component.weight / kLanes;
  return share_of_width(component) / (component.rate.value > 0 ? 2 : 1) / std::max<uint64_t>(component.trials, kLanes);
}

long double Mixture::best_gain() const {
  long double best = 0;
  for (const Component& component : components_) best = std::max(best, gain_a_trial(component));
  return best;
}

}  // namespace fecsim
