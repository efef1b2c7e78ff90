// The stratified method measures a rate among the trials with so many hits, and weighs it by their exact probability.
#pragma once

#include <compare>
#include <string>

#include "sim/engine/state.hpp"
#include "sim/estimate/tally.hpp"

namespace fecsim {

// In the channel's units; or in symbols, where it has memory and its units are equal parts of them.
struct Hits {
  uint64_t errors = 0;
  uint64_t erasures = 0;

  friend auto operator<=>(const Hits&, const Hits&) = default;
};

struct Stratum {
  Hits hits;
  Tally tally = {};
  uint64_t stream_position = 0;
  uint64_t goal = 0;        // the trials that it is to have when the present step ends
  bool enumerated = false;  // its trials are all of its patterns, once each, if it has met its goal

  StreamId stream() const { return {hits.errors, hits.erasures, enumerated ? 1U : 0U}; }
  bool is_exact() const { return enumerated && tally.trials == goal; }
  friend bool operator==(const Stratum&, const Stratum&) = default;
};

inline uint64_t trials_in(const std::vector<Stratum>& strata) {
  uint64_t trials = 0;
  for (const Stratum& stratum : strata) trials += stratum.tally.trials;
  return trials;
}

// A point's own state. Of points that share strata, the first holds them.
struct Strata {
  std::vector<Stratum> all;
  std::string blame;  // the stratum that keeps the interval wide, if it is
};

}  // namespace fecsim
