// The likelihoods of whole symbols. There are q for each, too many to store for a batch, so they are worked out from
// the channel's samples when a decoder takes up a word.
#pragma once

#include <numbers>

#include "codes/core/batch.hpp"
#include "fecsim/parts/channel.hpp"

namespace fecsim {

// What a channel makes of its samples.
class detail::SymbolDetector {
 public:
  virtual ~SymbolDetector() = default;

  // Those that the first so many symbols of a trial have.
  virtual size_t samples(size_t symbols) const = 0;
  // Fills them from the hard decisions, if `transmit_llrs` has not.
  virtual void take_samples(const Batch& /*words*/, std::span<PerLane<float>> /*samples*/) const {}
  // Multiplies the chance of each value of the symbol that was sent at `place` by its likelihood, which is at most 256.
  virtual void weigh(const PerLane<float>* samples, size_t place, size_t lane, std::span<double> chances) const = 0;
};
using detail::SymbolDetector;

// A view of someone else's room: the samples of a trial, and the places in it at which each symbol of a word was sent.
struct detail::SymbolBeliefs {
  static constexpr uint32_t kKnownToBeZero = UINT32_MAX;  // in place of a place

  const SymbolDetector* detector;
  PerLane<float>* samples;
  const uint32_t* starts;  // of each symbol's run in `places`, and then the end of the last
  const uint32_t* places;
};
using detail::SymbolBeliefs;

// `beliefs` must have some of symbols.
inline std::span<const uint32_t> places_heard(const Beliefs& beliefs, size_t position) {
  const uint32_t* start = beliefs.of_symbols->starts + beliefs.first_symbol + position;
  return {beliefs.of_symbols->places + start[0], start[1] - start[0]};
}

// e^-cost for a cost of at least 0, within 1e-7 of itself and the same on every system. It is 0 for a cost above 69,
// which is 2^-100, and for a NaN.
inline double chance_of_cost(double cost) {
  if (!(cost <= 69)) return 0;
  const uint64_t halvings = (static_cast<uint64_t>(cost * (2 * std::numbers::log2e)) + 1) / 2;
  const double x = static_cast<double>(halvings) * std::numbers::ln2 - cost;
  const double square = x * x;
  const double even = 1 + square * (1.0 / 2 + square * (1.0 / 24 + square * (1.0 / 720)));
  const double odd = 1 + square * (1.0 / 6 + square * (1.0 / 120 + square * (1.0 / 5040)));
  return (even + x * odd) * std::bit_cast<double>((1023 - halvings) << 52);
}

}  // namespace fecsim
