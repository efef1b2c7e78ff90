// Soft input for a decoder that needs it, even where it gets only signs.
#pragma once

#include "codes/core/scratch.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {

// With no channel to ask, a bit is taken to be wrong half as often as the code's rate could bear at most.
float llr_of_a_sign(double rate);

// Each bit as plus or minus `size`, or 0 where it is erased.
SoftValues values_of_signs(const Batch& words, float size, Scratch& scratch);

inline Beliefs values_of(const Batch& words, float of_a_sign, Scratch& scratch) {
  return words.soft.empty() ? Beliefs(values_of_signs(words, of_a_sign, scratch)) : words.soft;
}

// The same for a decoder whose answers depend on the scale. It would decode mere values badly, and never know.
Beliefs llrs_of(const Batch& words, float of_a_sign, Scratch& scratch);

}  // namespace fecsim
