// The parameter that gives a pattern of puncturing.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/trellis/error_events.hpp"

namespace fecsim {

// "puncture" has a row for each stream or, as in MATLAB, single digits that run through the streams step by step. It
// is rewritten as the rows. Without it all are sent.
Puncturing puncturing_from(Arguments& arguments, size_t streams);

}  // namespace fecsim
