// Random Tanner graphs with few short cycles, by progressive edge growth (Hu, Eleftheriou and Arnold).
#pragma once

#include "codes/core/matrix.hpp"

namespace fecsim {

// The two lists of degrees have one sum. Refuses degrees that no matrix has, or that leave too little room.
SparseMatrix grow_edges(const Positions& column_degrees, const Positions& row_degrees, uint64_t seed);

}  // namespace fecsim
