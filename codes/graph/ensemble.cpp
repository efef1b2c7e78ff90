#include "codes/graph/ensemble.hpp"

#include <set>

#include "codes/graph/protograph.hpp"

namespace fecsim {
namespace {

// A check says nothing if it has a column of its own that is not sent. Nor, in ever longer codes, does one that spans
// most of the word, as an overall parity does.
std::vector<bool> idle_checks(const TannerGraph& graph, const SparseMatrix& transposed) {
  const size_t rows = graph.checks.rows();
  Positions degrees;
  for (size_t row = 0; row < rows; ++row) degrees.push_back(graph.checks[row].size());
  std::ranges::sort(degrees);
  const size_t sent = graph.copies.size() - std::ranges::count(graph.copies, 0);
  std::vector<bool> is_idle(rows);
  for (size_t row = 0; row < rows; ++row)
    is_idle[row] = graph.checks[row].size() > std::max(sent / 2, 4 * degrees[rows / 2]);
  for (size_t column = 0; column < transposed.rows(); ++column) {
    if (graph.copies[column] == 0 && transposed[column].size() == 1) is_idle[transposed[column][0]] = true;
  }
  return is_idle;
}

// The columns that are in no other check go with them.
TannerGraph without_idle_checks(const TannerGraph& graph) {
  const SparseMatrix transposed = graph.checks.transposed();
  const std::vector<bool> is_idle = idle_checks(graph, transposed);
  if (std::ranges::count(is_idle, true) == 0) return graph;
  std::vector<SparseMatrix::Indices> rows(is_idle.size());
  for (size_t row = 0; row < rows.size(); ++row) {
    if (!is_idle[row]) rows[row].assign(graph.checks[row].begin(), graph.checks[row].end());
  }
  Positions kept;
  for (size_t column = 0; column < transposed.rows(); ++column) {
    if (transposed[column].empty() ||
        !std::ranges::all_of(transposed[column], [&](size_t row) { return is_idle[row]; }))
      kept.push_back(column);
  }
  TannerGraph useful{{}, {}, graph.blocks};
  if (useful.blocks) useful.blocks->of_columns.clear();
  SparseMatrix::Indices renumbered(transposed.rows());
  for (const size_t column : kept) {
    renumbered[column] = useful.copies.size();
    useful.copies.push_back(graph.copies[column]);
    if (useful.blocks) useful.blocks->of_columns.push_back(graph.blocks->of_columns[column]);
  }
  for (SparseMatrix::Indices& row : rows) {
    for (uint32_t& column : row) column = renumbered[column];
  }
  useful.checks = SparseMatrix(kept.size(), std::move(rows));
  return useful;
}

// One node for all the rows of `matrix` that have the same edges and copies.
template <class TypeOf>
std::vector<Ensemble::Node> nodes_by_type(const SparseMatrix& matrix, const Positions& copies, const TypeOf& type_of) {
  std::map<std::pair<Positions, size_t>, double> counts;
  std::pair<Positions, size_t> kind;
  for (size_t i = 0; i < matrix.rows(); ++i) {
    kind.first.clear();
    for (const uint32_t neighbour : matrix[i]) kind.first.push_back(type_of(i, neighbour));
    std::ranges::sort(kind.first);
    kind.second = copies.empty() ? 0 : copies[i];
    ++counts[kind];
  }
  std::vector<Ensemble::Node> nodes;
  for (const auto& [each, count] : counts) {
    nodes.push_back({{}, each.second, count});
    for (const size_t type : each.first) ++nodes.back().edges[type];
  }
  return nodes;
}

Ensemble by_classes(const TannerGraph& graph, const SparseMatrix& transposed, const NodeClasses& classes) {
  std::vector<std::map<size_t, size_t>> types(std::ranges::max(classes.of_checks) + 1);  // by the classes of both ends
  for (size_t check = 0; check < graph.checks.rows(); ++check) {
    for (const uint32_t column : graph.checks[check]) types[classes.of_checks[check]][classes.of_columns[column]];
  }
  Ensemble ensemble;
  for (size_t check_class = 0; check_class < types.size(); ++check_class) {
    for (auto& [column_class, type] : types[check_class]) {
      type = ensemble.edge_types();
      ensemble.check_classes.push_back(check_class);
    }
  }
  const auto type_of = [&](size_t check, size_t column) {
    return types[classes.of_checks[check]].at(classes.of_columns[column]);
  };
  ensemble.checks = nodes_by_type(graph.checks, {}, type_of);
  std::erase_if(ensemble.checks, [](const Ensemble::Node& node) { return node.edges.empty(); });
  ensemble.columns =
      nodes_by_type(transposed, graph.copies, [&](size_t column, size_t check) { return type_of(check, column); });
  return ensemble;
}

// The loose end of an accumulator is one column at any length, so it counts as one more of degree two. Such a code is
// built, not drawn, so each check keeps its numbers of columns of degree two, three and more.
Ensemble by_degrees(const TannerGraph& graph, const SparseMatrix& transposed) {
  constexpr size_t kHighDegree = 4;
  const bool has_accumulator = degrees_of(transposed)[1] == 1;
  NodeClasses classes{Positions(graph.checks.rows()), {}};
  for (size_t column = 0; column < transposed.rows(); ++column) {
    const size_t degree = transposed[column].size();
    const size_t group = has_accumulator ? std::clamp<size_t>(degree, 2, kHighDegree) : std::min<size_t>(degree, 2);
    classes.of_columns.push_back((kHighDegree + 1) * graph.copies[column] + group);
    if (degree == 1 && !has_accumulator) classes.of_checks[transposed[column][0]] = 1;
  }
  Ensemble ensemble = by_classes(graph, transposed, classes);
  for (Ensemble::Node& node : ensemble.columns) {
    if (has_accumulator && node.degree() == 1) node.edges.begin()->second = 2;
  }
  return ensemble;
}

size_t count_of(const Positions& classes) { return std::set(classes.begin(), classes.end()).size(); }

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

std::vector<double> edges_by_type(const std::vector<Ensemble::Node>& nodes, size_t types) {
  std::vector<double> edges(types);
  for (const Ensemble::Node& node : nodes) {
    for (const auto& [type, count] : node.edges) edges[type] += node.count * static_cast<double>(count);
  }
  return edges;
}

Ensemble ensemble_of(const TannerGraph& graph) {
  const TannerGraph useful = without_idle_checks(graph);
  const SparseMatrix transposed = useful.checks.transposed();
  const std::optional<NodeClasses> blocks = useful.blocks ? useful.blocks : circulant_blocks(useful.checks);
  std::optional<NodeClasses> classes = lifted_classes(useful.checks, useful.copies);
  const bool is_sent_evenly = std::ranges::adjacent_find(useful.copies, std::not_equal_to()) == useful.copies.end();
  if (!classes && !blocks && !is_sent_evenly) classes = lifted_classes(useful.checks, {});
  // Blocks that are alike have the same messages, so the fewer classes give the same threshold sooner.
  if (blocks && !(classes && count_of(classes->of_columns) <= count_of(blocks->of_columns))) classes = blocks;
  if (!classes) return by_degrees(useful, transposed);
  Ensemble ensemble = by_classes(useful, transposed, *classes);
  ensemble.is_protograph = blocks || ensemble.edge_types() > 1;
  return ensemble;
}

}  // namespace fecsim
