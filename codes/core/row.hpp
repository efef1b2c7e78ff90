// Rows, for the library itself. Loops over many of them belong in kernels/.
#pragma once

#include "fecsim/parts/row.hpp"

namespace fecsim {

inline Row select(const Row& mask, const Row& yes, const Row& no) { return no ^ (mask & (yes ^ no)); }

}  // namespace fecsim
