// NumPy's file of one array.
#pragma once

#include <string_view>

#include "codes/core/matrix.hpp"
#include "sim/text/sparse_size.hpp"

namespace fecsim::text {

inline bool is_npy(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

// Of booleans, integers or whole floats, in either byte order and either layout. One dimension is one row.
Matrix parse_npy(std::string_view bytes, const SizeCheck& check_size);

}  // namespace fecsim::text
