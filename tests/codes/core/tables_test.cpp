#include "codes/simd/tables.hpp"

#include <numeric>
#include <utility>

#include "tests/support/random_words.hpp"

namespace fecsim {

TEST_CASE("each word of a table of bits becomes a lane, and comes back") {
  const size_t columns = GENERATE(1, 17, 32, 33, 95);
  const size_t words = GENERATE(1, 100, 512);
  SplitMix random(1);
  std::vector<Row> expected = random_rows(random, columns);
  for (Row& row : expected) row &= Row::first(words);
  std::vector<uint8_t> table(words * columns);
  for (size_t i = 0; i < table.size(); ++i) table[i] = std::as_const(expected)[i % columns][i / columns] ? 1 : 0;
  on_every_target([&] {
    std::vector<Row> bits(columns, Row::filled(true));
    table_to_bits(table, bits);
    CHECK(bits == expected);
    std::vector<uint8_t> back(table.size(), 2);
    bits_to_table(expected, back);
    CHECK(back == table);
  });
}

TEST_CASE("each word of a table of values becomes a lane, and comes back") {
  const size_t columns = GENERATE(1, 3, 7, 16, 17, 47);
  const size_t words = GENERATE(1, 100, 512);
  std::vector<float> table(words * columns);
  std::iota(table.begin(), table.end(), 2.0F);
  on_every_target([&] {
    std::vector<PerLane<float>> values(columns);
    table_to_values(table, values);
    size_t wrong = 0;
    for (size_t i = 0; i < kLanes * columns; ++i)
      wrong += values[i % columns][i / columns] == (i < table.size() ? table[i] : 1) ? 0 : 1;
    CHECK(wrong == 0);
    std::vector<float> back(table.size());
    values_to_table(values, back);
    CHECK(back == table);
  });
}

}  // namespace fecsim
