// The shortest cycles of a Tanner graph.
#pragma once

#include <map>
#include <optional>

#include "codes/analysis/budget.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

struct ShortCycles {
  std::map<size_t, uint64_t> counts;  // by length: the girth and the next, as far as the budget went
  size_t girth_at_least = 4;
  bool is_forest = false;

  std::optional<size_t> girth() const { return counts.empty() ? std::nullopt : std::optional(counts.begin()->first); }
};

ShortCycles short_cycles(const SparseMatrix& checks, Budget& budget);

}  // namespace fecsim
