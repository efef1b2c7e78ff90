#include "sim/theory/exact/pattern_probabilities.hpp"

#include <bit>
#include <cmath>

namespace fecsim::exact {
namespace {

// The forward algorithm, on all prefixes at once: `joint` holds each prefix's probability by the state after it.
std::vector<long double> of_markov(const MarkovHits& law, size_t bits) {
  const size_t states = law.p_hit.size();
  std::vector<long double> joint(law.stationary.begin(), law.stationary.end());
  for (size_t bit = 0; bit < bits; ++bit) {
    std::vector<long double> longer(2 * joint.size());
    for (size_t prefix = 0; prefix < joint.size(); prefix += states) {
      for (size_t from = 0; from < states; ++from) {
        for (size_t to = 0; to < states; ++to) {
          const long double moved = joint[prefix + from] * law.transitions[from * states + to];
          longer[prefix + to] += moved * (1.0L - law.p_hit[from]);
          longer[joint.size() + prefix + to] += moved * law.p_hit[from];
        }
      }
    }
    joint = std::move(longer);
  }
  std::vector<long double> probabilities(size_t{1} << bits);
  for (size_t i = 0; i < joint.size(); ++i) probabilities[i / states] += joint[i];
  return probabilities;
}

std::vector<long double> of_burst(const BurstHits& law, size_t bits) {
  const size_t places = bits - law.length + 1;
  std::vector<long double> by_hits;
  for (size_t hits = 0; hits <= law.length; ++hits) {
    by_hits.push_back(std::pow(1.0L * law.p_hit, hits) * std::pow(1.0L - law.p_hit, law.length - hits) / places);
  }
  std::vector<long double> probabilities(size_t{1} << bits);
  for (size_t pattern = 0; pattern >> law.length == 0; ++pattern) {
    for (size_t start = 0; start < places; ++start) probabilities[pattern << start] += by_hits[std::popcount(pattern)];
  }
  return probabilities;
}

}  // namespace

std::vector<long double> pattern_probabilities(const NoiseLaw& law, size_t bits) {
  const auto* markov = std::get_if<MarkovHits>(&law);
  return markov != nullptr ? of_markov(*markov, bits) : of_burst(std::get<BurstHits>(law), bits);
}

}  // namespace fecsim::exact
