#include "sim/methods/stored.hpp"

#include <fmt/format.h>

namespace fecsim {

void add_rates(const Shape& shape, const std::vector<Rates>& rates, double confidence, const char* how, Group& curve) {
  for (const Measure measure : kRates) {
    if (chances_a_word(measure, shape) == 0) continue;
    const MeasureName& named = kMeasures[measure];
    std::vector<Estimate> estimates(rates.size());
    std::ranges::transform(rates, estimates.begin(), [&](const Rates& all) { return all[measure]; });
    add_estimates(named.rate, fmt::format("{}: {}", named.meaning, how != nullptr ? how : named.ratio), estimates,
                  confidence, curve);
  }
}

void add_rates(const Shape& shape, const std::vector<PointState>& points, double confidence, const char* how,
               Group& curve) {
  std::vector<Rates> rates(points.size());
  std::ranges::transform(points, rates.begin(), [](const PointState& point) { return point.rates.value_or(Rates{}); });
  add_rates(shape, rates, confidence, how, curve);
}

}  // namespace fecsim
