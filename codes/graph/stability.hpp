// The end of decoding: which messages can become certain, and whether the last errors in them die out.
#pragma once

#include "codes/analysis/budget.hpp"
#include "codes/graph/ensemble.hpp"

namespace fecsim {

class Stability {
 public:
  explicit Stability(const Ensemble& ensemble);

  // Of the messages to columns. A check with a column of degree one never sends such a message.
  bool can_be_certain(size_t type) const { return can_be_certain_[type]; }
  // Whether some column other than those of degree one gets none, so that errors remain at any noise.
  bool has_floor() const;

  // The arguments are Bhattacharyya parameters: of the channel, and of each type's message to columns at the end.
  bool holds(double channel, const std::vector<double>& messages, Budget& budget) const;

 private:
  size_t certain_edges(const Ensemble::Node& column) const;

  const Ensemble& ensemble_;
  std::vector<bool> can_be_certain_;
};

}  // namespace fecsim
