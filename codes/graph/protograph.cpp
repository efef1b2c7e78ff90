#include "codes/graph/protograph.hpp"

#include <numeric>
#include <utility>

#include "codes/core/split_mix.hpp"

namespace fecsim {
namespace {

bool has_circulants_of(const SparseMatrix& checks, size_t z) {
  const auto next = [z](size_t index) { return index - index % z + (index + 1) % z; };
  for (size_t row = 0; row < checks.rows(); ++row) {
    for (const uint32_t column : checks[row]) {
      if (!std::ranges::binary_search(checks[next(row)], next(column))) return false;
    }
  }
  return true;
}

// One side of the graph. A node's signature is a sum of hashes of its neighbours' classes.
struct Side {
  SparseMatrix neighbours;
  Positions classes;
  Positions sizes;  // of the classes
  std::vector<uint64_t> signatures;
  Positions touched;  // the nodes whose signatures have changed; some may stand there twice

  explicit Side(const SparseMatrix& matrix)
      : neighbours(matrix),
        classes(matrix.rows()),
        sizes{matrix.rows()},
        signatures(matrix.rows()),
        touched(complement({}, matrix.rows())) {
    for (size_t node = 0; node < matrix.rows(); ++node) signatures[node] = matrix[node].size() * hash_of(0);
  }

  static uint64_t hash_of(uint64_t number) { return SplitMix(number).next(); }

  // Splits the classes by signature, and tells the other side. The nodes that were not touched keep their class, and so
  // only the ends of a long chain are worked on.
  void split(Side& other) {
    std::ranges::sort(touched);
    touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
    std::map<std::pair<size_t, uint64_t>, Positions> parts;
    for (const size_t node : std::exchange(touched, {})) parts[{classes[node], signatures[node]}].push_back(node);
    for (const auto& [key, nodes] : parts) {
      const size_t from = key.first;
      if (nodes.size() == sizes[from]) continue;
      const uint64_t change = hash_of(sizes.size()) - hash_of(from);
      for (const size_t node : nodes) {
        classes[node] = sizes.size();
        for (const uint32_t neighbour : neighbours[node]) {
          other.signatures[neighbour] += change;
          other.touched.push_back(neighbour);
        }
      }
      sizes[from] -= nodes.size();
      sizes.push_back(nodes.size());
      lifting = std::gcd(lifting, nodes.size());
    }
  }

  // In the order of their first members.
  Positions renumbered() const {
    Positions numbers(sizes.size(), SIZE_MAX);
    Positions result;
    size_t count = 0;
    for (const size_t old : classes) result.push_back(numbers[old] == SIZE_MAX ? numbers[old] = count++ : numbers[old]);
    return result;
  }

  size_t lifting = neighbours.rows();  // divides the size of every class
};

}  // namespace

NodeClasses blocks_of(const SparseMatrix& checks, size_t z) {
  NodeClasses blocks;
  for (size_t row = 0; row < checks.rows(); ++row) blocks.of_checks.push_back(row / z);
  for (size_t column = 0; column < checks.columns(); ++column) blocks.of_columns.push_back(column / z);
  return blocks;
}

std::optional<NodeClasses> circulant_blocks(const SparseMatrix& checks) {
  const size_t common = std::gcd(checks.rows(), checks.columns());
  for (size_t z = common; z > 1; --z) {
    if (common % z == 0 && has_circulants_of(checks, z)) return blocks_of(checks, z);
  }
  return std::nullopt;
}

std::optional<NodeClasses> lifted_classes(const SparseMatrix& checks, const Positions& colours) {
  Side rows(checks);
  Side columns(checks.transposed());
  for (size_t column = 0; column < colours.size(); ++column)
    columns.signatures[column] += Side::hash_of(~colours[column]);
  while (!rows.touched.empty() || !columns.touched.empty()) {
    columns.split(rows);
    rows.split(columns);
    if (std::gcd(rows.lifting, columns.lifting) == 1) return std::nullopt;
  }
  return NodeClasses{rows.renumbered(), columns.renumbered()};
}

}  // namespace fecsim
