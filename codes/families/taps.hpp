// The parameters that give the taps of a shift register, as books and other programs write them.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/trellis/error_events.hpp"

namespace fecsim {

inline constexpr size_t kLongestRegister = 15;

// Each of these rewrites what it reads in one spelling.
uint32_t taps_from(Arguments& arguments, const char* name, size_t most_bits);

// Where none is given. With none, the message enters the register as it is.
enum class UsualFeedback { none, first_generator };
struct GivenEncoder {
  ShiftRegister encoder;
  uint32_t inverted;  // a bit for each output
};
// From "generators" and "feedback".
GivenEncoder encoder_from(Arguments& arguments, UsualFeedback usual);

}  // namespace fecsim
