// How the hits of a channel are distributed, where they do not depend on what is sent. Exact rates and limits
// work from this, and never from a channel's name.
#pragma once

#include <cstddef>
#include <variant>
#include <vector>

namespace fecsim {

// Each bit, or each symbol, is wrong or erased independently. A wrong symbol is uniform among the others.
struct IndependentHits {
  double p_error = 0;
  double p_erasure = 0;
  bool on_bits = true;
};

// Each bit is hit with its state's probability, and then the state moves. The first state is stationary.
struct MarkovHits {
  std::vector<double> transitions;  // by rows: from, to
  std::vector<double> stationary;
  std::vector<double> p_hit;
  bool erases = false;
};

namespace detail {

// One run of bits, placed uniformly within the trial, each of them hit independently.
struct BurstHits {
  size_t length = 0;
  double p_hit = 0;
  bool erases = false;
};

// Exactly so many symbols of the trial, at uniform places. A wrong symbol is uniform among the others.
struct FixedHits {
  size_t errors = 0;
  size_t erasures = 0;
};

// One of those, for units of `bits` aligned bits in place of its own bits or symbols. A unit as wide as a symbol is a
// symbol, of any alphabet. A wrong unit is uniform among its other values. As a law of its own, it is unknown to
// whatever has not been taught units, and so cannot be misread.
struct UnitHits {
  std::variant<IndependentHits, MarkovHits, BurstHits, FixedHits> law;
  size_t bits = 1;
};

}  // namespace detail

// The first alternative is for a channel that is none of the others.
using NoiseLaw =
    std::variant<std::monostate, IndependentHits, MarkovHits, detail::BurstHits, detail::FixedHits, detail::UnitHits>;

}  // namespace fecsim
