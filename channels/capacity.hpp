// What a channel can carry.
#pragma once

#include <optional>

#include "channels/noise_law.hpp"
#include "fecsim/parts/channel.hpp"

namespace fecsim {

using detail::Capacity;

// Roughly the arithmetic operations spent on a capacity that has no closed form. More make it more accurate.
inline constexpr double kCapacityEffort = 6e5;

// Of a link whose symbols have q values. A single burst has none.
std::optional<Capacity> capacity_of(const NoiseLaw& law, size_t q, double effort = kCapacityEffort);

}  // namespace fecsim
