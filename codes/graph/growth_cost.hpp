// How long a random code will take to prepare, known before the work begins.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim {

// For `grow_edges` and then the encoder, in steps of about a nanosecond. The columns of highest degree come first.
double steps_to_prepare(const Positions& column_degrees, size_t rows);

}  // namespace fecsim
