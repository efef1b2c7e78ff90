// MacKay's format for sparse binary matrices: the numbers of columns and rows; their largest weights; the weight
// of each column, then of each row; then a line for each column, and for each row, with the places of its ones.
#pragma once

#include <string_view>

#include "sim/text/sparse_size.hpp"

namespace fecsim::text {

// The lists may be padded with zeros. Those of the rows may be left out, and so may the weights; whatever is given
// twice must agree. If the first line also has q, each place is followed by 1 + its entry's logarithm.
SparseMatrix parse_alist(std::string_view text, const SizeCheck& check_size = require_sparse_size,
                         LargerEntries* larger = nullptr);

}  // namespace fecsim::text
