#include "sim/estimate/limits/bounded_decoding.hpp"

#include <fmt/core.h>

#include <array>

#include "codes/bounds/size_bounds.hpp"
#include "sim/estimate/exact/beyond.hpp"

namespace fecsim {
namespace {

struct NamedBound {
  Bound bound;
  const char* name;
  const char* promise;
};

constexpr const char* kUnbeaten = "no bounded decoder beats it, but ml may";
constexpr std::array<NamedBound, 5> kBounds{{{Bound::gilbert, "gilbert", "some code reaches it"},
                                             {Bound::hamming, "hamming", kUnbeaten},
                                             {Bound::plotkin, "plotkin", kUnbeaten},
                                             {Bound::elias, "elias", kUnbeaten},
                                             {Bound::lp, "lp", kUnbeaten}}};

// Fitted to measurements.
double cost_of_distance(Bound bound, const Transmission& sent) {
  const auto n = static_cast<double>(sent.n);
  const auto bits = static_cast<double>(sent.n * sent.bits_per_use());
  if (bound == Bound::lp) return 1e5 + 6 * n * n * n * bits;
  return 2e4 + 100 * bits + (bound == Bound::plotkin ? 0 : n * (300 + bits / 4));
}

// Empty if it costs too much.
std::vector<double> error_rates(const Transmission& sent, size_t d, std::span<const NoiseLaw> laws,
                                Allowance& allowance) {
  const Guarantee guarantee = Guarantee::up_to(d, Guarantee::Beyond::fails);
  double cost = 0;
  for (const NoiseLaw& law : laws) cost += cost_of_beyond(law, sent.n, width_of(sent.q), guarantee);
  std::vector<double> rates;
  if (!allowance.spend(cost)) return rates;
  for (const NoiseLaw& law : laws) {
    const std::optional<long double> rate = probability_beyond(law, sent.n, width_of(sent.q), guarantee);
    if (!rate) return {};
    rates.push_back(static_cast<double>(*rate));
  }
  return rates;
}

}  // namespace

void BoundedDecodingLimits::add(const Transmission& sent, std::span<const NoiseLaw> laws, CurveTheory& theory) {
  const Distances& distances = distances_of(sent);
  std::map<size_t, std::vector<double>> rates_by_distance;
  for (size_t i = 0; i < kBounds.size(); ++i) {
    const std::optional<size_t> d = distances[i];
    if (!d) continue;
    const auto& [bound, name, promise] = kBounds[i];
    theory.figures.emplace_back(fmt::format("d_{}", name), *d);
    std::vector<double>& rates = rates_by_distance[*d];
    if (rates.empty()) rates = error_rates(sent, *d, laws, for_rates_);
    if (rates.empty()) continue;
    theory.series.push_back({fmt::format("limits/{}", name),
                             fmt::format("word-error rate of bounded decoding at d_{} = {}; {}", name, *d, promise),
                             rates});
  }
}

const BoundedDecodingLimits::Distances& BoundedDecodingLimits::distances_of(const Transmission& sent) {
  Distances& distances = distances_[sent];
  if (!distances.empty()) return distances;
  const mpz_class size = sent.size();
  for (const NamedBound& named : kBounds) {
    Allowance& allowance = named.bound == Bound::lp ? for_programmes_ : for_distances_;
    const bool affordable =
        is_cheap_to_search(named.bound, sent.q, sent.n) && allowance.spend(cost_of_distance(named.bound, sent));
    distances.push_back(affordable ? largest_distance(named.bound, sent.q, sent.n, size) : std::nullopt);
  }
  return distances;
}

}  // namespace fecsim
