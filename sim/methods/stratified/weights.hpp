// How likely each stratum is at one point.
#pragma once

#include "channels/markov_counts.hpp"
#include "sim/methods/stratified/stratum.hpp"

namespace fecsim {

// Strata that the decoder is proven to survive appear in neither part.
struct StrataWeights {
  std::vector<std::pair<Hits, long double>> strata;
  long double rest = 0;  // of the others, which are too unlikely to matter or too heavy to draw
};

using Survives = std::function<bool(const Hits&)>;

// For a law without memory, on `units` bits or symbols.
StrataWeights weights_of(const NoiseLaw& law, size_t units, const Survives& survives);
StrataWeights weights_of(const MarkovCounts& counts, bool erases, const Survives& survives);

}  // namespace fecsim
