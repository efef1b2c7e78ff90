// Choosing the shifts of a quasi-cyclic matrix so that it has no short cycles.
#pragma once

#include <optional>

#include "codes/core/split_mix.hpp"
#include "codes/graph/lifting.hpp"

namespace fecsim {

// Several edges may join the same row and column.
struct BlockGraph {
  size_t rows = 0;
  size_t columns = 0;
  std::vector<Circulant> edges = {};
};

// The same graph with shifts below `z` that give at least `girth`, or nothing if the search gives up. It does that
// after `patience` steps without progress, so whatever it finds it also finds with more. Earlier edges choose first.
std::optional<BlockGraph> with_shifts(BlockGraph graph, size_t z, size_t girth, uint64_t patience, SplitMix& random);

}  // namespace fecsim
