// A small generator with a fixed definition, for spreading a seed and for drawing codes.
#pragma once

#include <cstdint>

#include "codes/core/word.hpp"

namespace fecsim {

// SplitMix64 (Steele, Lea and Flood).
class SplitMix {
 public:
  explicit SplitMix(uint64_t seed) : state_(seed) {}

  uint64_t next() { return mixed(state_ += kStep); }

  // What `next` would give after so many other draws.
  uint64_t ahead(uint64_t draws) const { return mixed(state_ + (draws + 1) * kStep); }

  // Uniform below `bound`.
  uint64_t below(uint64_t bound) {
    uint64_t draw = next();
    while (draw < (0 - bound) % bound) draw = next();
    return draw % bound;
  }

  void shuffle(Positions& order) {
    for (size_t left = order.size(); left > 1; --left) std::swap(order[left - 1], order[below(left)]);
  }

 private:
  static constexpr uint64_t kStep = 0x9E3779B97F4A7C15;

  static uint64_t mixed(uint64_t z) {
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
  }

  uint64_t state_;
};

// The numbers below `count`, shuffled.
inline Positions random_order(size_t count, uint64_t seed) {
  Positions order = complement({}, count);
  SplitMix(seed).shuffle(order);
  return order;
}

}  // namespace fecsim
