#include "codes/positions/graph_behind.hpp"

#include "codes/core/coupled.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/positions/mother.hpp"

namespace fecsim {
namespace {

TannerGraph without_known(const SentGraph& sent) {
  const SparseMatrix transposed = sent.checks.transposed();
  TannerGraph graph{.checks = {}, .copies = {}, .blocks = sent.blocks};
  if (graph.blocks) graph.blocks->of_columns.clear();
  std::vector<SparseMatrix::Indices> columns;
  for (size_t column = 0; column < transposed.rows(); ++column) {
    if (std::ranges::binary_search(sent.positions.known(), column)) continue;
    columns.emplace_back(transposed[column].begin(), transposed[column].end());
    graph.copies.push_back(sent.positions.copies_of(column).size());
    if (graph.blocks) graph.blocks->of_columns.push_back(sent.blocks->of_columns[column]);
  }
  graph.checks = SparseMatrix(transposed.columns(), std::move(columns)).transposed();
  return graph;
}

}  // namespace

std::optional<SentGraph> graph_behind(const Code& code) {
  if (!code.is_on_a_graph()) return std::nullopt;
  const Wrapper* wrapper = code.wrapper();
  if (wrapper == nullptr) {
    const std::optional<SparseMatrix> checks = own_checks_of(code);
    if (!checks) return std::nullopt;
    const SparseCode* sparse = as_sparse(code);
    return SentGraph{*checks, PositionMap::identity(code.shape().n),
                     sparse != nullptr ? sparse->blocks() : std::nullopt};
  }
  const PositionMap* map = wrapper->positions();
  std::optional<SentGraph> graph = map != nullptr && map->words() == 1 ? graph_behind(wrapper->inner()) : std::nullopt;
  if (graph) graph->positions = graph->positions.then(*map);
  return graph;
}

std::optional<TannerGraph> tanner_graph_of(const Code& code) {
  const std::optional<SentGraph> sent = graph_behind(code);
  if (!sent) {
    const Wrapper* wrapper = code.wrapper();
    const bool sends_all =
        wrapper != nullptr && (wrapper->positions() == nullptr || wrapper->positions()->only_reorders());
    return sends_all ? tanner_graph_of(wrapper->inner()) : std::nullopt;
  }
  if (sent->checks.rows() == 0) return std::nullopt;
  return without_known(*sent);
}

std::optional<TannerGraph> support_graph_of(const Code& code) {
  const SparseFieldCode* over_field = field_code_inside(code);
  if (over_field == nullptr) return std::nullopt;
  return without_known({over_field->checks().graph, mother_of(code).positions});
}

bool has_coupled_graph(const Code& code) {
  return code.wrapper() != nullptr ? has_coupled_graph(code.wrapper()->inner()) : as_coupled(code) != nullptr;
}

}  // namespace fecsim
