// CSV that a spreadsheet reads as it was meant.
#pragma once

#include <span>

#include "sim/results/tree.hpp"

namespace fecsim {

// Quoted as in RFC 4180, with no line end. Numbers have full precision, and NaN is empty. Text that would be taken
// for a formula gets a leading apostrophe. Tabs and line ends in text are kept, except `on_terminal`.
std::string csv_row(std::span<const Scalar> cells, bool on_terminal);

}  // namespace fecsim
