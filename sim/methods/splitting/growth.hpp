// Growing sets of nodes that leave few checks unsatisfied, by a beam search on the graph alone.
#pragma once

#include "sim/methods/splitting/mother_graph.hpp"

namespace fecsim {

// A set that may make a decoder fail. Its `cost` is about the weight of a codeword that would do so as often.
struct Lead {
  size_t cost = 0;
  Positions nodes = {};

  auto operator<=>(const Lead&) const = default;
};

inline size_t cost_of_set(size_t sent_bits, size_t unsatisfied_checks) { return sent_bits + 2 * unsatisfied_checks; }

struct Growth {
  bool for_erasures;  // a check is then unsatisfied if it has one node of the set, and not any odd number
  size_t work;        // about how many sets it may look at
  size_t wanted;
};

// The cheapest sets through `root` in which no node has more unsatisfied checks than satisfied ones.
std::vector<Lead> grow_sets(const MotherGraph& graph, size_t root, const Growth& growth);

}  // namespace fecsim
