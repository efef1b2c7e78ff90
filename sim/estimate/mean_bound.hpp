// A lower limit on the mean of weights, whatever their law.
#pragma once

#include <cstddef>
#include <span>

namespace fecsim {

// `values` are those of so many independent `draws` that may not be 0. None is negative. The result is above the true
// mean with a chance of at most `risk`.
double least_mean(std::span<const double> values, size_t draws, double risk);

}  // namespace fecsim
