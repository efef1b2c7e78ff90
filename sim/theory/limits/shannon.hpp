// What follows from capacity alone, at any length.
#pragma once

#include <functional>
#include <map>

#include "sim/experiment/plan.hpp"
#include "sim/theory/limits/transmission.hpp"

namespace fecsim {

// The least b with 1 - h(b) <= capacity / rate. An uncertain capacity is taken at its highest.
double least_bit_error_rate(const Transmission& sent, Capacity capacity);

using CapacityAt = std::function<std::optional<Capacity>(double x)>;

// The x at which capacity equals the rate. Of several, it is the one nearest the least swept x.
std::optional<double> shannon_limit(const Transmission& sent, const Axis& axis, const std::map<double, Capacity>& swept,
                                    const CapacityAt& capacity_at);

}  // namespace fecsim
