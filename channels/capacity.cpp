#include "channels/capacity.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "channels/entropy_rate.hpp"

namespace fecsim {
namespace {

// r log r - r + 1, which is never negative, and is about (r - 1)^2 / 2 near 1.
long double divergence(long double r) {
  const long double u = r - 1;
  if (std::abs(u) < 1e-4L) return u * u * (0.5L - u * (1.0L / 6 - u * (1.0L / 12 - u / 20)));
  return r > 0 ? r * std::log(r) - u : 1;
}

// Both figures are sums of terms that are never negative, so neither cancels.
Capacity independent_capacity(const IndependentHits& hits, size_t symbol_values) {
  constexpr long double kBit = std::numbers::ln2_v<long double>;
  const long double q = hits.on_bits ? 2 : symbol_values;
  const long double arrives = 1.0L - hits.p_erasure;
  const long double p = arrives > 0 ? std::min(1.0L, hits.p_error / arrives) : 0;
  const long double carried = (divergence((1 - p) * q) + (q - 1) * divergence(p * q / (q - 1))) / q;
  const long double lost = (p > 0 ? p * std::log((q - 1) / p) : 0) - (p < 1 ? (1 - p) * std::log1p(-p) : 0);
  return {.bits = static_cast<double>(arrives * carried / kBit),
          .lost_bits = static_cast<double>(hits.p_erasure * std::log2(q) + arrives * lost / kBit),
          .on_bits = hits.on_bits};
}

// The entropy rate does not depend on where in a pair of bits the chain starts, but its bounds need a stationary one.
MarkovHits from_any_bit(const MarkovHits& hits) {
  MarkovHits mixed = hits;
  const size_t states = hits.p_hit.size();
  for (double& p : mixed.stationary) p /= 2;
  for (size_t i = 0; i < states * states; ++i)
    mixed.stationary[i % states] += hits.stationary[i / states] * hits.transitions[i] / 2;
  return mixed;
}

// The receiver sees each erasure, so their memory does not matter. Flips cost the entropy of their pattern.
Capacity markov_capacity(const MarkovHits& hits, double effort) {
  if (hits.erases) {
    Capacity capacity;
    for (size_t state = 0; state < hits.p_hit.size(); ++state) {
      capacity.bits += hits.stationary[state] * (1 - hits.p_hit[state]);
      capacity.lost_bits += hits.stationary[state] * hits.p_hit[state];
    }
    return capacity;
  }
  const auto [low, high] = entropy_rate(from_any_bit(hits), effort);
  const double entropy = (low + high) / 2;
  return {.bits = 1 - entropy, .lost_bits = entropy, .error = (high - low) / 2};
}

}  // namespace

std::optional<Capacity> capacity_of(const NoiseLaw& law, size_t q, double effort) {
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return independent_capacity(*hits, q);
  if (const auto* hits = std::get_if<MarkovHits>(&law)) return markov_capacity(*hits, effort);
  return std::nullopt;
}

}  // namespace fecsim
