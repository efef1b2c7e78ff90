// A binary matrix in NIST's Matrix Market format, by coordinates or as an array.
#pragma once

#include <string_view>

#include "sim/text/sparse_size.hpp"

namespace fecsim::text {

bool is_matrix_market(std::string_view text);
SparseMatrix parse_matrix_market(std::string_view text, const SizeCheck& check_size = require_sparse_size,
                                 LargerEntries* larger = nullptr);

}  // namespace fecsim::text
