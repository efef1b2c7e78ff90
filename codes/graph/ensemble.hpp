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
  std::optional<NodeClasses> blocks = {};  // of the base matrix; they may be cut about
};

// The number of rows of each weight.
std::map<size_t, size_t> degrees_of(const SparseMatrix& matrix);

// Edges are of several types, and those of one type are joined at random. A type joins one class of checks to one of
// columns.
struct Ensemble {
  struct Node {
    std::map<size_t, size_t> edges;  // by type
    size_t copies = 0;               // of a column
    double count = 0;
    size_t degree() const;
  };
  bool is_protograph = false;
  Positions check_classes = {};  // of each type; they never fall
  std::vector<Node> columns = {};
  std::vector<Node> checks = {};

  size_t edge_types() const { return check_classes.size(); }
  const char* name() const { return is_protograph ? "protograph" : "degrees"; }
};

// The number of edges of each type that these nodes have.
std::vector<double> edges_by_type(const std::vector<Ensemble::Node>& nodes, size_t types);

// The liftings of the graph's protograph, if it has blocks or is found to be a lifting. Otherwise it is the graphs with
// the same degrees, in which columns of degree one, and those sent more or less often, keep their share of each check.
Ensemble ensemble_of(const TannerGraph& graph);

}  // namespace fecsim
