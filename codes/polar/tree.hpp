// The bits u of a polar code, x = u F^m, as its decoders see them.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim {

// Makes some bits depend on earlier ones. After each position its register moves down by one, and takes in `taps` if
// that position's own bit is 1, and `feedback` if a 1 fell out.
struct Precoder {
  uint16_t taps = 0;
  uint16_t feedback = 0;
  std::vector<bool> adds = {};  // the positions to which the register's lowest bit is added
};

struct PolarTree {
  enum class Node : uint8_t { frozen, free, mixed };

  PolarTree(size_t n, const Positions& information, Precoder precoding = {})
      : nodes(2 * n), precoder(std::move(precoding)) {
    for (const size_t position : information) nodes[n + position] = Node::free;
    for (size_t i = n; i-- > 1;)
      nodes[i] = nodes[2 * i] == nodes[2 * i + 1] && !is_precoded() ? nodes[2 * i] : Node::mixed;
  }

  size_t n() const { return nodes.size() / 2; }
  bool is_precoded() const { return precoder.taps != 0; }
  bool is_free(size_t position) const { return nodes[n() + position] == Node::free; }

  std::vector<Node> nodes;  // the root is 1, and the halves of i are 2i and 2i + 1
  Precoder precoder;
  Positions shortened = {};  // bits of x that are 0 in every word
};

}  // namespace fecsim
