#include "sim/methods/stored.hpp"

#include <fmt/format.h>

namespace fecsim {

void add_rates(const Shape& shape, const std::vector<Rates>& rates, double confidence, const char* how, Group& curve) {
  for (const Measure measure : kRates) {
    if (chances_a_word(measure, shape) == 0) continue;
    const MeasureName& named = kMeasures[measure];
    const std::string name = named.rate;
    const std::string interval = fmt::format("end of the {:.10g}% confidence interval of {}", 100 * confidence, name);
    add(curve, name, fmt::format("{}: {}", named.meaning, how != nullptr ? how : named.ratio), rates,
        [&](const Rates& all) { return all[measure].value; });
    add(curve, name + "_lo", "lower " + interval, rates, [&](const Rates& all) { return all[measure].low; });
    add(curve, name + "_hi", "upper " + interval, rates, [&](const Rates& all) { return all[measure].high; });
  }
}

void add_rates(const Shape& shape, const std::vector<PointState>& points, double confidence, const char* how,
               Group& curve) {
  std::vector<Rates> rates(points.size());
  std::ranges::transform(points, rates.begin(), [](const PointState& point) { return point.rates.value_or(Rates{}); });
  add_rates(shape, rates, confidence, how, curve);
}

}  // namespace fecsim
