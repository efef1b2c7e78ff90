// The error locator of every lane at once.
#pragma once

#include "codes/algebra/field.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

// Lane by lane, the points of the erased positions, packed to the front.
struct ErasedPoints {
  Batch points;  // 0 where a lane has run out
  Rows present;  // row k: the lanes with more than k erasures
};

struct Locators {
  Batch coefficients;  // lowest power first, up to the highest degree of any lane; scaled by anything but 0
  // The lanes whose recurrence is within the radius, and as long as the degree or one longer.
  Row full_degree;
  Row one_short;
  Rows degrees;  // as numbers, least significant digit first
};

// `reversed_syndromes` has the last syndrome first. The result lives in `scratch`.
Locators find_locators(const Field& field, const Batch& reversed_syndromes, const ErasedPoints& erased,
                       Scratch& scratch);

}  // namespace fecsim
