#include "codes/graph/girth_lifting.hpp"

#include <map>

namespace fecsim {
namespace {

// In steps of a few nanoseconds. Looking for a way out takes many searches, so each has less.
constexpr uint64_t kFullPatience = 60'000'000;
constexpr uint64_t kShortPatience = kFullPatience / 16;
// Circulants commute, which caps the girth and the distance at any size, and the more tightly with parallel edges. A
// small lifting before them loosens both caps. This is that of CCSDS's codes.
constexpr size_t kUsualFirstStep = 4;

// The sizes of the first step, in the order in which they are tried. 1 is no step.
Positions first_steps(size_t parallel, size_t lifting) {
  constexpr size_t kMostTried = 2;
  const size_t usual = std::max(parallel, kUsualFirstStep);
  Positions sizes;
  const auto offer = [&](size_t size) {
    if (lifting % size == 0 && sizes.size() < kMostTried) sizes.push_back(size);
  };
  for (size_t size = usual; size <= 2 * usual; ++size) offer(size);
  for (size_t size = usual - 1; size >= std::max<size_t>(parallel, 2); --size) offer(size);
  for (size_t size = 2 * usual + 1; size <= 4 * usual; ++size) offer(size);
  sizes.insert(parallel > 1 ? sizes.end() : sizes.begin(), 1);
  return sizes;
}

// The lifted graph, as one to be lifted again.
BlockGraph unfolded(const BlockGraph& graph, size_t z) {
  BlockGraph lifted{graph.rows * z, graph.columns * z};
  for (const auto& [row, column, shift] : graph.edges) {
    for (size_t i = 0; i < z; ++i) lifted.edges.push_back({row * z + i, column * z + (i + shift) % z, 0});
  }
  return lifted;
}

std::optional<BlockGraph> circulants_for(const BlockGraph& protograph, size_t lifting, size_t girth, uint64_t seed,
                                         uint64_t patience) {
  for (const size_t first : first_steps(most_parallel_edges(protograph), lifting)) {
    SplitMix random(seed);
    std::optional<BlockGraph> graph = first > 1 ? with_shifts(protograph, first, 4, patience, random) : protograph;
    if (graph) graph = with_shifts(unfolded(*graph, first), lifting / first, girth, patience, random);
    if (graph) return graph;
  }
  return std::nullopt;
}

}  // namespace

size_t most_parallel_edges(const BlockGraph& protograph) {
  std::map<std::pair<size_t, size_t>, size_t> counts;
  size_t most = 0;
  for (const Circulant& edge : protograph.edges) most = std::max(most, ++counts[{edge.row, edge.column}]);
  return most;
}

std::optional<SparseMatrix> lift_to_girth(const BlockGraph& protograph, size_t lifting, size_t girth, uint64_t seed) {
  const std::optional<BlockGraph> graph = circulants_for(protograph, lifting, girth, seed, kFullPatience);
  if (!graph) return std::nullopt;
  return lift(graph->rows, graph->columns, graph->edges, lifting * protograph.rows / graph->rows);
}

size_t girth_within_reach(const BlockGraph& protograph, size_t lifting, size_t girth, uint64_t seed) {
  size_t reached = 4;
  while (reached + 2 < girth && circulants_for(protograph, lifting, reached + 2, seed, kShortPatience)) reached += 2;
  return reached;
}

std::optional<size_t> lifting_that_reaches(const BlockGraph& protograph, size_t lifting, size_t girth, uint64_t seed,
                                           size_t largest) {
  constexpr size_t kPartsOfTheAnswer = 16;  // it is found to within one
  const size_t unit = std::max(most_parallel_edges(protograph), kUsualFirstStep);
  const auto reaches = [&](size_t units) {
    return circulants_for(protograph, units * unit, girth, seed, kShortPatience).has_value();
  };
  size_t bad = lifting / unit;
  size_t good = bad + 1;
  for (; good * unit <= largest && !reaches(good); good = std::max(bad + 1, std::min(2 * bad, largest / unit)))
    bad = good;
  if (good * unit > largest) return std::nullopt;
  while (good - bad > std::max<size_t>(1, good / kPartsOfTheAnswer)) {
    const size_t middle = (good + bad) / 2;
    (reaches(middle) ? good : bad) = middle;
  }
  return good * unit;
}

}  // namespace fecsim
