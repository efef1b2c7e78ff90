// The Tanner graph on which a code is decoded, in the terms of its mother's check matrix.
#pragma once

#include "codes/positions/position_map.hpp"
#include "codes/positions/refill.hpp"

namespace fecsim {

// A node is a column of `checks`. Where a trial has several words, their nodes are numbered one word after another.
struct MotherGraph {
  const Code* mother;
  PositionMap positions;
  SparseMatrix checks;
  SparseMatrix columns;  // the checks of each
  size_t lifting;        // the size of its circulants, or 1
  Refill refill;

  // Nothing unless only position maps lie between the code and a sparse check matrix.
  static std::optional<MotherGraph> of(const Code& code);

  size_t length() const { return checks.columns(); }
  size_t nodes() const { return length() * positions.words(); }
  bool is_known(size_t node) const { return std::ranges::binary_search(positions.known(), node); }

  // Every node's value in these codewords, sent or not.
  Rows nodes_of(const Batch& codewords, Scratch& scratch) const;
  // The places at which the nodes are sent, ascending.
  Positions places_of(const Positions& set) const;
  // The nodes of the first word from which symmetry gives all the others.
  Positions roots() const;
  // The set in every word and under every cyclic shift, without those that hold a known node. They ascend.
  std::vector<Positions> images_of(const Positions& set) const;
  // The same for all images of a set.
  Positions class_of(const Positions& set) const;

 private:
  Positions moved(Positions set, size_t shift, size_t word) const;
};

}  // namespace fecsim
