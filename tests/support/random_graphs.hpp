// Seeded check matrices for property tests.
#pragma once

#include "tests/support/random_words.hpp"

namespace fecsim {

// Columns of up to `most_weight` ones, some of them empty; so are some rows, and some are redundant.
inline SparseMatrix random_checks(SplitMix& random, size_t rows, size_t columns, size_t most_weight) {
  std::vector<SparseMatrix::Indices> lists(rows);
  for (uint32_t column = 0; column < columns; ++column) {
    for (size_t i = 1 + random.below(most_weight); i > 0; --i) lists[random.below(rows)].push_back(column);
  }
  return {columns, std::move(lists)};
}

// A Tanner graph without cycles: each check has one earlier column, and one to three new ones.
inline SparseMatrix random_tree(SplitMix& random, size_t rows) {
  std::vector<SparseMatrix::Indices> lists(rows);
  uint32_t columns = 1;
  for (SparseMatrix::Indices& list : lists) {
    list.push_back(random.below(columns));
    for (size_t i = 1 + random.below(3); i > 0; --i) list.push_back(columns++);
  }
  return {columns, std::move(lists)};
}

}  // namespace fecsim
