// A constellation in a table: levels, complex numbers, or columns of I and Q or of radius and angle, perhaps with
// labels.
#pragma once

#include "sim/text/table.hpp"

namespace fecsim::experiment {

// Each is a level, or a real and an imaginary part.
Reals point_in(std::string_view row);
// In the order of their labels.
RealRows points_in(const text::Table& table);

}  // namespace fecsim::experiment
