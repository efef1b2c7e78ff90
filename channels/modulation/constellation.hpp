// The points that a modulation sends.
#pragma once

#include <complex>

#include "codes/core/arguments.hpp"
#include "fecsim/parts/code.hpp"

namespace fecsim {

// Square QAM is two copies of a line, which take turns at the bits. Each is mapped and demapped alone.
struct Constellation {
  using Points = std::vector<std::complex<double>>;

  Points points;  // by label, with the first bit highest. With all copies the mean energy is 1
  size_t copies = 1;
  double given_energy = 1;  // before scaling

  size_t bits_of_a_copy() const { return std::bit_width(points.size()) - 1; }
  size_t bits() const { return copies * bits_of_a_copy(); }
  size_t dimensions() const {
    return std::ranges::any_of(points, [](std::complex<double> point) { return point.imag() != 0; }) ? 2 : 1;
  }
  friend bool operator==(const Constellation&, const Constellation&) = default;
};

// Gives the channel a code's own modulation, and refuses any other.
void adopt_modulation(const detail::Modulation& own, Arguments& arguments);

// From `modulation` or `constellation`.
Constellation constellation_from(Arguments& arguments);
std::vector<Parameter> constellation_parameters();

}  // namespace fecsim
