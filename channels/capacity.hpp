// What a channel can carry.
#pragma once

#include <optional>

#include "channels/noise_law.hpp"

namespace fecsim {

struct Capacity {
  double bits = 0;       // a use
  double lost_bits = 0;  // what a noiseless use carries beyond that; it keeps its precision where `bits` cannot
  double error = 0;      // the true values are within this; 0 for a closed form
  bool on_bits = true;   // a use is a bit, and otherwise a symbol
};

// Roughly the arithmetic operations spent on a capacity that has no closed form. More make it more accurate.
inline constexpr double kCapacityEffort = 6e5;

// Of a link whose symbols have q values. A single burst has none.
std::optional<Capacity> capacity_of(const NoiseLaw& law, size_t q, double effort = kCapacityEffort);

}  // namespace fecsim
