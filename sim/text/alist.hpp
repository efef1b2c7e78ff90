// MacKay's format for sparse binary matrices: the numbers of columns and rows; their largest weights; the weight
// of each column, then of each row; then a line for each column, and for each row, with the places of its ones.
#pragma once

#include <string_view>

#include "sim/text/sparse_size.hpp"

namespace fecsim::text {

// The lists may be padded with zeros. Those of the rows may be left out; whatever is given twice must agree.
SparseMatrix parse_alist(std::string_view text, const SizeCheck& check_size = require_sparse_size);

}  // namespace fecsim::text
