// One replicate of the method "splitting" (Bravyi and Vargo): down a ladder of noise levels, with trials that keep
// failing.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/methods/splitting/noise.hpp"
#include "sim/methods/splitting/replicates.hpp"

namespace fecsim {

// What a descent found at a point. It is plain bytes, so that ranks can send it.
struct Landing {
  struct Set {
    WayOfFailing way = {};
    uint32_t size = 0;
    std::array<uint32_t, kMostNodes> nodes = {};
    double share = 0;
  };

  size_t point = 0;
  Replicate replicate = {};
  std::array<WayOfFailing, 16> ways = {};  // the commonest
  std::array<double, 16> shares = {};
  std::array<Set, 16> sets = {};  // the commonest that are small enough to name
  uint64_t digest = 0;            // of the first failures, if the descent began here
};

// Why the method cannot serve the curve, or nothing.
std::string obstacle_to_splitting(const Curve& curve);
// With its level. The curve must have no obstacle.
std::pair<ChainNoise, double> noise_of_point(const Curve& curve, size_t point);
// The noisiest first.
Positions points_by_noise(const Curve& curve);

// What a descent that begins at `first` leaves in its first landing, at a small part of the cost. `replicate` is its
// number in the whole stream.
uint64_t digest_of_climb(const Curve& curve, size_t first, uint64_t seed, uint64_t replicate);

// Its findings at a point do not depend on how far it goes beyond. Unless `kept` is null, it puts
// the first `to_keep` of each point's failures there.
std::vector<Landing> descend(const Curve& curve, uint64_t seed, uint64_t replicate, size_t last_point,
                             std::vector<std::vector<KeptFailure>>* kept = nullptr, size_t to_keep = 0);

}  // namespace fecsim
