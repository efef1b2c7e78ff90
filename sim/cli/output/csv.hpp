// CSV that a spreadsheet reads as it was meant.
#pragma once

#include <span>

#include "sim/results/tree.hpp"

namespace fecsim {

// Quoted as in RFC 4180. Numbers have full precision, and NaN is empty. Text that would be taken
// for a formula gets a leading apostrophe. Tabs and line ends in text are kept, except on a terminal.
void print_csv_row(std::span<const Scalar> cells);

// One row a point, with the curve's labels, datasets and parameters.
void print_csv(std::span<const Group> curves);

}  // namespace fecsim
