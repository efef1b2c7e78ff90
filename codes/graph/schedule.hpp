// An iteration of density evolution, as a list of steps on numbered densities.
#pragma once

#include "codes/graph/ensemble.hpp"

namespace fecsim {

// The classes of checks take turns, and each hears of those before it, which halves the iterations. The first densities
// are the messages to the columns, by type.
struct Schedule {
  struct Step {
    enum Kind : uint8_t { at_column, at_check, start_mixture, add_to_mixture } kind;
    uint32_t to;
    uint32_t a;
    uint32_t b = 0;
    double weight = 0;  // in a mixture
  };
  struct Layer {
    std::vector<Step> steps;
    Positions types;  // whose messages it renews
  };

  std::vector<Layer> layers = {};
  std::vector<Positions> hearers = {};       // by type: the layers that use its message
  std::map<size_t, uint32_t> channels = {};  // the density of a column's copies, by their number
  uint32_t certainty = 0;
  uint32_t densities = 0;  // the others start as erasures
};

Schedule schedule_of(const Ensemble& ensemble);

}  // namespace fecsim
