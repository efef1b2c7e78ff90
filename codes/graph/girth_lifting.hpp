// Quasi-cyclic liftings of a protograph that have a given girth. They depend on the seed alone, not on the machine.
#pragma once

#include "codes/graph/shift_search.hpp"

namespace fecsim {

// The most edges that join one row and column.
size_t most_parallel_edges(const BlockGraph& protograph);

// Node j of the protograph becomes those from j `lifting` on. The circulants are smaller than `lifting` if there are
// parallel edges or the girth needs it. Nothing if the search gives up.
std::optional<SparseMatrix> lift_to_girth(const BlockGraph& protograph, size_t lifting, size_t girth, uint64_t seed);

// Ways out after that. `lift_to_girth` succeeds with each, though it may with a little better ones too.
size_t girth_within_reach(const BlockGraph& protograph, size_t lifting, size_t girth, uint64_t seed);
std::optional<size_t> lifting_that_reaches(const BlockGraph& protograph, size_t lifting, size_t girth, uint64_t seed,
                                           size_t largest);

}  // namespace fecsim
