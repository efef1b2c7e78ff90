#include "sim/theory/limits/pairwise.hpp"

#include <cmath>
#include <numeric>

#include "codes/bounds/bracketed.hpp"

namespace fecsim {

// On quantised values, which can also tie, Chernoff's bound takes the place of the tail: the d-th power of the least
// mean of exp(-s value) over s.
Pairwise pairwise_of(const GaussianNoise& channel) {
  const long double sigma = channel.sigma();
  if (channel.quantiser().cells == 0)
    return {[sigma](size_t d) { return gaussian_tail(std::sqrt(static_cast<long double>(d)) / sigma); },
            std::exp(-1 / (2 * sigma * sigma))};
  std::vector<std::pair<long double, long double>> cells;
  for (uint32_t cell = 0; cell < channel.quantiser().cells; ++cell)
    cells.emplace_back(channel.chance_of_cell(cell, 1), channel.chance_of_cell(cell, -1));
  const auto log_mean_at = [&](long double s) {
    long double mean = 0;
    const long double ratio = std::exp(2 * s);
    long double factor = std::exp(s);
    for (const auto& [right, wrong] : cells) {
      mean += right / factor + wrong * factor;
      factor *= ratio;
    }
    return static_cast<double>(std::log(mean));
  };
  // The mean is convex in s, and least near the s that suits unquantised values: 1 / sigma^2 for each unit of signal.
  const double high = std::min(2 * channel.quantiser().step / std::pow(channel.sigma(), 2),
                               5000.0 / static_cast<double>(cells.size() + 1));
  const long double mean = std::exp(static_cast<long double>(lowest_between(log_mean_at, 0, high)));
  return {[mean](size_t d) { return std::pow(mean, d); }, mean};
}

// The sent word leads by one for each bit that is right, and falls back by one for each that is wrong.
Pairwise pairwise_of(const IndependentHits& hits) {
  const long double right = std::max(0.0L, 1.0L - hits.p_error - hits.p_erasure);
  const auto at = [=](size_t d) {
    std::vector<long double> by_lead{1};
    for (size_t bit = 0; bit < d; ++bit) {
      by_lead.resize(by_lead.size() + 2);
      for (size_t i = by_lead.size(); i-- > 0;)
        by_lead[i] = by_lead[i] * hits.p_error + (i > 0 ? by_lead[i - 1] * hits.p_erasure : 0) +
                     (i > 1 ? by_lead[i - 2] * right : 0);
    }
    return std::accumulate(by_lead.data(), &by_lead[d], by_lead[d] / 2);
  };
  return {at, right < hits.p_error ? 1 : hits.p_erasure + 2 * std::sqrt(right * hits.p_error)};
}

}  // namespace fecsim
