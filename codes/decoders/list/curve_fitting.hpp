// Guruswami and Sudan's algorithm: the polynomials that pass through many of some points.
#pragma once

#include "codes/algebra/polynomial.hpp"
#include "codes/decoders/list/reach.hpp"

namespace fecsim {

struct PlanePoint {
  Symbol x, y;
};

// Distinct polynomials of degree below k, among them all that pass through `agreements` of the points, which
// `interpolation` must suit. There are at least k points, and their x differ.
std::vector<Polynomial> fitting_polynomials(const Field& field, std::span<const PlanePoint> points, size_t k,
                                            size_t agreements, const Interpolation& interpolation);

}  // namespace fecsim
