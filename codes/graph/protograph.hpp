// Finding the small graph of which a Tanner graph is a lifting.
#pragma once

#include "codes/graph/ensemble.hpp"

namespace fecsim {

// Each run of `z` rows or columns is a class.
NodeClasses blocks_of(const SparseMatrix& checks, size_t z);

// The largest blocks that are circulants, if there are any.
std::optional<NodeClasses> circulant_blocks(const SparseMatrix& checks);

// The fewest classes whose members have the same neighbours by class, in whatever order the rows and columns stand.
// Columns of different `colours` stay apart. Nothing unless the graph is a lifting of them, by 2 or more.
std::optional<NodeClasses> lifted_classes(const SparseMatrix& checks, const Positions& colours);

}  // namespace fecsim
