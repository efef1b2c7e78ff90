#include "codes/graph/ensemble.hpp"

#include <utility>

namespace fecsim {
namespace {

constexpr size_t kMostClasses = 128;

std::vector<Ensemble::Node> nodes_by_degree(const SparseMatrix& matrix) {
  std::vector<Ensemble::Node> nodes;
  for (const auto& [degree, count] : degrees_of(matrix)) {
    if (degree > 0) nodes.push_back({{{0, degree}}, 1, static_cast<double>(count)});
  }
  return nodes;
}

// Splits each class by the classes of its members' neighbours, and gives the number of classes.
size_t refine(const SparseMatrix& matrix, const Positions& of_neighbours, Positions& classes) {
  std::map<Positions, size_t> numbers;
  for (size_t i = 0; i < classes.size() && numbers.size() <= kMostClasses; ++i) {
    Positions signature;
    for (const uint32_t neighbour : matrix[i]) signature.push_back(of_neighbours[neighbour]);
    std::ranges::sort(signature);
    signature.push_back(classes[i]);
    classes[i] = numbers.try_emplace(signature, numbers.size()).first->second;
  }
  return numbers.size();
}

// The fewest classes whose members have the same neighbours by class, if they are few. Columns start in `of_columns`.
std::optional<NodeClasses> protograph_of(const SparseMatrix& checks, const SparseMatrix& transposed,
                                         Positions of_columns) {
  NodeClasses classes{Positions(checks.rows()), std::move(of_columns)};
  for (size_t before = 0;;) {
    if (refine(checks, classes.of_columns, classes.of_checks) > kMostClasses) return std::nullopt;
    const size_t count = refine(transposed, classes.of_checks, classes.of_columns);
    if (count > kMostClasses) return std::nullopt;
    if (std::exchange(before, count) == count) return classes;
  }
}

// One node for all the rows of `matrix` that have the same edges and copies.
template <class TypeOf>
std::vector<Ensemble::Node> nodes_by_type(const SparseMatrix& matrix, const Positions& copies, const TypeOf& type_of) {
  std::map<std::pair<std::map<size_t, size_t>, size_t>, double> counts;
  for (size_t i = 0; i < matrix.rows(); ++i) {
    std::map<size_t, size_t> edges;
    for (const uint32_t neighbour : matrix[i]) ++edges[type_of(i, neighbour)];
    ++counts[{edges, copies.empty() ? 0 : copies[i]}];
  }
  std::vector<Ensemble::Node> nodes;
  nodes.reserve(counts.size());
  for (const auto& [kind, count] : counts) nodes.push_back({kind.first, kind.second, count});
  return nodes;
}

// An edge's type is the classes of its two ends.
std::optional<Ensemble> typed_ensemble(const TannerGraph& graph, const SparseMatrix& transposed) {
  std::optional<NodeClasses> classes = graph.blocks;
  if (!classes) classes = protograph_of(graph.checks, transposed, graph.copies);
  if (!classes) classes = protograph_of(graph.checks, transposed, Positions(graph.copies.size()));
  if (!classes) return std::nullopt;
  std::map<std::pair<size_t, size_t>, size_t> types;
  const auto type_of = [&](size_t check, size_t column) {
    return types.try_emplace({classes->of_checks[check], classes->of_columns[column]}, types.size()).first->second;
  };
  Ensemble ensemble{.checks = nodes_by_type(graph.checks, {}, type_of)};
  ensemble.columns =
      nodes_by_type(transposed, graph.copies, [&](size_t column, size_t check) { return type_of(check, column); });
  ensemble.edge_types = types.size();
  return ensemble;
}

}  // namespace

std::map<size_t, size_t> degrees_of(const SparseMatrix& matrix) {
  std::map<size_t, size_t> counts;
  for (size_t row = 0; row < matrix.rows(); ++row) ++counts[matrix[row].size()];
  return counts;
}

size_t Ensemble::Node::degree() const {
  size_t sum = 0;
  for (const auto& [type, number] : edges) sum += number;
  return sum;
}

std::optional<Ensemble> ensemble_of(const TannerGraph& graph) {
  const SparseMatrix transposed = graph.checks.transposed();
  std::map<size_t, size_t> degrees = degrees_of(transposed);
  if (degrees[0] > 0) return std::nullopt;
  const bool is_plain = std::ranges::all_of(graph.copies, [](size_t copies) { return copies == 1; });
  if (!is_plain || degrees[1] > 1) return typed_ensemble(graph, transposed);
  Ensemble ensemble{.columns = nodes_by_degree(transposed), .checks = nodes_by_degree(graph.checks)};
  // The loose end of an accumulator is one column at any length.
  std::erase_if(ensemble.columns, [](const Ensemble::Node& node) { return node.degree() == 1; });
  return ensemble.columns.empty() ? std::nullopt : std::optional(ensemble);
}

}  // namespace fecsim
