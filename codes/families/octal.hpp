// The parameters that describe shift registers: taps in octal, and patterns of puncturing.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/trellis/error_events.hpp"

namespace fecsim {

inline constexpr size_t kLongestRegister = 15;

// Each of these rewrites what it reads in one spelling.
uint32_t octal_from(Arguments& arguments, const char* name, size_t most_bits);
// From "generators" and "feedback". Without feedback the message enters the register as it is.
ShiftRegister shift_register_from(Arguments& arguments);
// From "puncture", which has a string for each stream. Without it all are sent.
Puncturing puncturing_from(Arguments& arguments, size_t streams);

}  // namespace fecsim
