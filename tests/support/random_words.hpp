// Seeded inputs for property tests.
#pragma once

#include "codes/core/batch.hpp"
#include "codes/core/matrix.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/simd/targets.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {

inline Word random_word(SplitMix& random, uint64_t q, size_t length) {
  Word word(length);
  for (Symbol& symbol : word) symbol = random.below(q);
  return word;
}

inline Matrix random_matrix(SplitMix& random, uint64_t q, size_t rows, size_t columns) {
  Matrix matrix(rows, columns);
  for (size_t i = 0; i < rows; ++i) std::ranges::copy(random_word(random, q, columns), matrix[i].begin());
  return matrix;
}

inline std::vector<Row> random_rows(SplitMix& random, size_t count) {
  std::vector<Row> rows(count);
  for (Row& row : rows) {
    for (uint64_t& limb : row.limbs) limb = random.next();
  }
  return rows;
}

// `word` with so many wrong and so many erased symbols, at random places.
inline Received damaged(SplitMix& random, const Word& word, size_t q, size_t errors, size_t erasures) {
  Received received{.symbols = word};
  Positions places = complement({}, word.size());
  for (size_t i = 0; i < errors + erasures; ++i) {
    std::swap(places[i], places[i + random.below(places.size() - i)]);
    Symbol& symbol = received.symbols[places[i]];
    symbol = i < errors ? (symbol + 1 + random.below(q - 1)) % q : 0;
    if (i >= errors) received.erasures.push_back(places[i]);
  }
  std::ranges::sort(received.erasures);
  return received;
}

template <class Test>
void on_every_target(const Test& test) {
  for (const std::string& target : vector_targets()) {
    CAPTURE(target);
    use_vector_target(target);
    test();
  }
  use_vector_target(vector_targets().front());
}

}  // namespace fecsim
