// 512 trials that all fail, and are moved about so that they keep failing.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/link/chain.hpp"
#include "sim/methods/splitting/noise.hpp"

namespace fecsim {

double share_of_lanes(const Row& lanes);

// Encodes the chain's messages, and leaves in it what the decoder gets of them under this noise.
void send_through(const ChainNoise& noise, SoftValues values, const Codec& codec, const Point& point,
                  const Chain& chain);
// Returns the lanes with a word error.
Row decode_and_find_failures(const Chain& chain);

class Population {
 public:
  Population(const Codec& codec, const Point& point, const ChainNoise& noise, RandomStream& random, Scratch& scratch);

  // The point whose LLRs the decoder gets, at whatever level.
  void decode_as(const Point& point) { point_ = &point; }
  size_t bits() const { return proposed_.size(); }
  uint64_t decodes() const { return decodes_; }

  // The lanes that fail in a fresh batch.
  Row try_fresh(double level);
  // Fills the population from so many fresh batches, and returns the share that fails.
  double start(double level, size_t batches);
  // Returns the mean of the weights, which is the ratio of the two rates.
  double reweigh(double from, double to);
  // Moves the chains until they have mostly forgotten their energies, and returns whether they did. Unless `seen` is
  // null, it counts their errors after each move.
  bool mix(double level, Tally* seen);

  // Leaves in the chain what the decoder gets of the population.
  const Chain& received();

 private:
  struct Trials {
    SoftValues noise;
    Rows sent;
    Rows delivered;
    Rows failed;
  };

  Row decode(SoftValues noise);
  void accept(const Row& lanes);
  void move(double level);
  void resample(const std::array<double, kLanes>& weights);
  void copy_lane(const Trials& from, size_t source, const Trials& to, size_t lane) const;
  Trials proposal() const { return {proposed_, chain_.sent.bits, chain_.delivered.bits, chain_.failed}; }

  const Codec& codec_;
  const Point* point_;
  const ChainNoise& noise_;
  RandomStream& random_;
  Chain chain_;
  SoftValues proposed_;
  Trials held_;
  std::array<double, ChainNoise::kMoves> sizes_{0.3, 0.1, 0.7};
  size_t moves_ = 0;
  uint64_t decodes_ = 0;
};

}  // namespace fecsim
