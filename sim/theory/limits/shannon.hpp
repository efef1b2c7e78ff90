// What follows from capacity alone, at any length.
#pragma once

#include <functional>

#include "sim/theory/limits/transmission.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

using CapacityOf = std::function<std::optional<Capacity>(const Channel&)>;

// One for each point, or none if any lacks it.
std::vector<Capacity> capacities_along(const Curve& curve, const CapacityOf& capacity_of);

// Adds those as "capacity", and the figure "shannon_limit".
void add_shannon(const Curve& curve, const Transmission& sent, const std::vector<Capacity>& capacities,
                 const CapacityOf& capacity_of, CurveTheory& theory);
void add_shannon_ber(const Shape& shape, const Transmission& sent, const std::vector<Capacity>& capacities,
                     const char* description, CurveTheory& theory);
// Where a receiver that ignores the bursts, as every decoder does in one pass, runs out of capacity.
void add_memoryless_limit(const Curve& curve, const Transmission& sent, CurveTheory& theory);

}  // namespace fecsim
