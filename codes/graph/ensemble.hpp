// The family of long random graphs that look locally like a given one.
#pragma once

#include <map>
#include <optional>

#include "codes/core/matrix.hpp"

namespace fecsim {

struct NodeClasses {
  Positions of_checks;
  Positions of_columns;
};

// A check matrix, and how often each of its columns is sent.
struct TannerGraph {
  SparseMatrix checks;
  Positions copies;
  std::optional<NodeClasses> blocks = {};  // of the base matrix, where the matrix is too cut about to show them
};

// The number of rows of each weight.
std::map<size_t, size_t> degrees_of(const SparseMatrix& matrix);

// Edges are of several types, and those of one type are joined at random.
struct Ensemble {
  struct Node {
    std::map<size_t, size_t> edges;  // by type
    size_t copies = 0;               // of a column
    double count = 0;
    size_t degree() const;
  };
  size_t edge_types = 1;
  std::vector<Node> columns = {};
  std::vector<Node> checks;
};

// It has the graph's degrees and one type of edge. Where columns are punctured, repeated or in one check only, degrees
// say too little, so it follows the smallest protograph that the graph is a lifting of; or nothing, if that is large.
std::optional<Ensemble> ensemble_of(const TannerGraph& graph);

}  // namespace fecsim
