#include "sim/methods/splitting/mother_graph.hpp"

#include <set>

#include "codes/core/wrapper.hpp"
#include "codes/graph/protograph.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mother.hpp"

namespace fecsim {

std::optional<MotherGraph> MotherGraph::of(const Code& code) {
  if (!code.is_on_a_graph() || code.shape().q != 2 || code.shape().has_feedback()) return std::nullopt;
  const Code* inside = &code;
  while (inside->wrapper() != nullptr && inside->wrapper()->positions() != nullptr)
    inside = &inside->wrapper()->inner();
  const std::optional<SparseMatrix> checks = inside->wrapper() == nullptr ? own_checks_of(*inside) : std::nullopt;
  if (!checks || checks->rows() == 0 || checks->columns() != inside->shape().n) return std::nullopt;

  const PositionMap positions = mother_of(code).positions;
  Positions unsent = positions.unsent();
  std::erase_if(unsent, [&](size_t node) { return node >= checks->columns(); });
  const std::optional<NodeClasses> blocks = circulant_blocks(*checks);
  return MotherGraph{.mother = inside,
                     .positions = positions,
                     .checks = *checks,
                     .columns = checks->transposed(),
                     .lifting = blocks ? static_cast<size_t>(std::ranges::count(blocks->of_columns, 0)) : 1,
                     .refill = refill_for(*inside, unsent, true)};
}

Rows MotherGraph::nodes_of(const Batch& codewords, Scratch& scratch) const {
  const Rows all = scratch.rows(nodes());
  for (size_t word = 0; word < positions.words(); ++word) {
    Scratch own;
    const Batch heard = positions.first_copies(codewords, word, own);
    const Batch message = own.batch(mother->shape().k, 1);
    if (refill) refill(heard);
    mother->read_messages(heard, message);
    mother->encode_batch(message, {.bits = all.subspan(word * length(), length())});
  }
  return all;
}

Positions MotherGraph::places_of(const Positions& set) const {
  Positions places;
  for (const size_t node : set) std::ranges::copy(positions.copies_of(node), std::back_inserter(places));
  std::ranges::sort(places);
  return places;
}

// A position map may treat the parts of a block differently.
Positions MotherGraph::roots() const {
  Positions found;
  std::set<std::pair<size_t, size_t>> kinds;
  for (size_t node = 0; node < length(); ++node) {
    if (!is_known(node) && kinds.emplace(node / lifting, positions.copies_of(node).size()).second)
      found.push_back(node);
  }
  return found;
}

Positions MotherGraph::moved(Positions set, size_t shift, size_t word) const {
  for (size_t& node : set) node = word * length() + node % length() / lifting * lifting + (node + shift) % lifting;
  std::ranges::sort(set);
  set.erase(std::unique(set.begin(), set.end()), set.end());
  return set;
}

std::vector<Positions> MotherGraph::images_of(const Positions& set) const {
  std::set<Positions> images;
  for (size_t word = 0; word < positions.words(); ++word) {
    for (size_t shift = 0; shift < lifting; ++shift) {
      Positions image = moved(set, shift, word);
      if (std::ranges::none_of(image, [&](size_t node) { return is_known(node); })) images.insert(std::move(image));
    }
  }
  return {images.begin(), images.end()};
}

// The least image has a node at the start of a block.
Positions MotherGraph::class_of(const Positions& set) const {
  Positions least = moved(set, 0, 0);
  for (size_t i = 0; lifting > 1 && i < set.size(); ++i)
    least = std::min(least, moved(set, lifting - set[i] % lifting, 0));
  return least;
}

}  // namespace fecsim
