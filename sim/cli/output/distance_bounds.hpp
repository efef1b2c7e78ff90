// `fecsim bounds --n --k`: how great a distance a code of q^k words can have.
#pragma once

#include <cstddef>
#include <vector>

namespace fecsim {

struct CodeSize {
  size_t q;
  size_t n;
  size_t k;
};

// JSON has a line for each. Text is a report on the only one, or a table. Without `with_lp`, that bound is left out.
void print_distance_bounds(const std::vector<CodeSize>& sizes, bool with_lp, bool json, bool as_table);

}  // namespace fecsim
