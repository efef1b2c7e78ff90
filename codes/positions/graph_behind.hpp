// The sparse graph on which a code is decoded, through any position maps.
#pragma once

#include "codes/graph/ensemble.hpp"
#include "codes/positions/position_map.hpp"

namespace fecsim {

struct SentGraph {
  SparseMatrix checks;
  PositionMap positions;  // from its columns to the code's symbols
  std::optional<NodeClasses> blocks = {};
};

// Nothing unless a word of the code is one word of a sparse check matrix.
std::optional<SentGraph> graph_behind(const Code& code);

// The same inside any wrappers, without the columns that are known.
std::optional<TannerGraph> tanner_graph_of(const Code& code);
// Whether that graph is a coupled chain.
bool has_coupled_graph(const Code& code);
// Those graphs are binary. This is for a code over a larger field, with a one for each element that is not 0.
std::optional<TannerGraph> support_graph_of(const Code& code);

}  // namespace fecsim
