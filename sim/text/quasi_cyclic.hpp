// A .qc file: the numbers of block columns and block rows, and the size Z of a block; a line of shifts for each block
// row, with -1 for a zero block; then perhaps a line with a 1 for each block column that is sent, and a 0 for each that
// is not.
#pragma once

#include <string_view>

#include "codes/core/parameter.hpp"
#include "sim/text/sparse_size.hpp"

namespace fecsim::text {

// A zero block, which may also be written - or NaN, is -1.
Integers shifts_in(std::string_view row);

GivenChecks parse_quasi_cyclic(std::string_view text, const SizeCheck& check_size = require_sparse_size);

}  // namespace fecsim::text
