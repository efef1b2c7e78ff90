#include "channels/capacity.hpp"

#include <cmath>
#include <numeric>
#include <random>

#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {
namespace {

double entropy(double p) { return p <= 0 || p >= 1 ? 0 : -p * std::log2(p) - (1 - p) * std::log2(1 - p); }

Capacity capacity(const NoiseLaw& law, size_t q = 2, double effort = kCapacityEffort) {
  return capacity_of(law, q, effort).value_or(Capacity{.bits = -1});
}

MarkovHits two_states(double enters, double leaves, double p_good, double p_bad) {
  return {{1 - enters, enters, leaves, 1 - leaves},
          {leaves / (enters + leaves), enters / (enters + leaves)},
          {p_good, p_bad}};
}

// Follows the exact belief along a sampled run, and checks the mean doubt by batches.
void check_against_sampling(const MarkovHits& hits) {
  constexpr int kBatches = 40;
  constexpr int kBits = 20'000;
  const size_t states = hits.p_hit.size();
  std::mt19937_64 random(1);
  std::vector<double> belief = hits.stationary;
  std::vector<double> next(states);
  double sum = 0;
  double squares = 0;
  for (int batch = 0; batch < kBatches; ++batch) {
    double mean = 0;
    for (int bit = 0; bit < kBits; ++bit) {
      const double p = std::inner_product(belief.begin(), belief.end(), hits.p_hit.begin(), 0.0);
      mean += entropy(p) / kBits;
      const bool hit = std::bernoulli_distribution(p)(random);
      std::ranges::fill(next, 0);
      for (size_t from = 0; from < states; ++from) {
        const double weight = belief[from] * (hit ? hits.p_hit[from] / p : (1 - hits.p_hit[from]) / (1 - p));
        for (size_t to = 0; to < states; ++to) next[to] += weight * hits.transitions[from * states + to];
      }
      belief.swap(next);
    }
    sum += mean / kBatches;
    squares += mean * mean / kBatches;
  }
  const Capacity found = capacity(hits);
  CHECK(found.error < 1e-3);
  CHECK_THAT(found.lost_bits, WithinAbs(sum, found.error + 5 * std::sqrt((squares - sum * sum) / (kBatches - 1))));
}

TEST_CASE("memoryless channels have their textbook capacities") {
  for (const double p : {0.0, 0.11, 0.5, 0.9, 1.0}) {
    CHECK_THAT(capacity(IndependentHits{.p_error = p}, 256).bits, WithinAbs(1 - entropy(p), 1e-15));
    CHECK_THAT(capacity(IndependentHits{.p_erasure = p}).bits, WithinAbs(1 - p, 1e-15));
    const Capacity mixed = capacity(IndependentHits{0.75 * p, 0.25, false}, 5);
    CHECK_THAT(mixed.bits, WithinAbs(0.75 * (std::log2(5) - entropy(p) - 2 * p), 1e-14));
    CHECK_THAT(mixed.bits + mixed.lost_bits, WithinRel(std::log2(5), 1e-14));
  }
  CHECK_THAT(capacity(IndependentHits{.p_error = 0.5 - 0x1p-40}).bits, WithinRel(0x1p-79 / std::log(2), 1e-12));
}

TEST_CASE("memory does not change the capacity of erasures, and one burst has none") {
  const auto of = [](const std::string& text) {
    return parse_channel(text, {.shape = {.n = 8, .k = 8}})->capacity(2, kCapacityEffort);
  };
  const auto erasing =
      of(R"({"type": "gilbert_elliott", "mean_burst": 9, "mean_p": 0.1, "p_good": 0, "p_bad": 0.5, "erase": true})");
  CHECK_THAT(erasing.value_or(Capacity{}).bits, WithinRel(0.9, 1e-14));
  CHECK(!of(R"({"type": "burst", "length": 3})"));
}

TEST_CASE("hits that show the state have the entropy of the chain") {
  const Capacity found = capacity(two_states(1e-9, 1e-4, 0, 1));
  CHECK_THAT(found.lost_bits, WithinRel((1e-4 * entropy(1e-9) + 1e-9 * entropy(1e-4)) / (1e-4 + 1e-9), 1e-7));
}

TEST_CASE("the capacity of a hidden chain agrees with sampling") {
  check_against_sampling(two_states(0.01, 0.1, 0.001, 0.5));
  check_against_sampling(two_states(0.9, 0.8, 0.05, 0.7));
  check_against_sampling({{0.9, 0.1, 0, 0, 0.8, 0.2, 0.2, 0, 0.8}, {0.5, 0.25, 0.25}, {0.001, 0.1, 0.5}});
}

TEST_CASE("Birch's bounds on a split state overlap the bounds by beliefs, however slowly the chain mixes") {
  for (const double enters : {0.0, 1e-15, 1e-9, 1e-4, 0.05, 1.0}) {
    for (const double leaves : {1e-9, 1e-4, 0.3, 1.0}) {
      for (const double p_good : {0.0, 0.01, 0.4}) {
        CAPTURE(enters, leaves, p_good);
        const MarkovHits two = two_states(enters, leaves, p_good, 0.5);
        const double stays = (1 - leaves) / 2;
        const MarkovHits three{{1 - enters, enters / 2, enters / 2, leaves, stays, stays, leaves, stays, stays},
                               {two.stationary[0], two.stationary[1] / 2, two.stationary[1] / 2},
                               {p_good, 0.5, 0.5}};
        const Capacity fine = capacity(two);
        CHECK(fine.error < 1e-4);
        for (const Capacity& other : {capacity(three), capacity(two, 2, 1e4), capacity(two, 2, 0)}) {
          CHECK_THAT(other.lost_bits, WithinAbs(fine.lost_bits, fine.error + other.error));
        }
      }
    }
  }
}

}  // namespace
}  // namespace fecsim
