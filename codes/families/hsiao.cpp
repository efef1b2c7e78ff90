// Hsiao's SEC-DED codes. Every column of the check matrix has odd weight, so two errors never look like one.
#include <algorithm>
#include <bit>

#include "codes/algebra/linear_code.hpp"
#include "codes/core/family.hpp"

namespace fecsim {
namespace {

// Bit i of a column is its entry in row i.
using HsiaoColumns = std::vector<uint32_t>;

// Of the 2^(r - 1) odd columns, the checks take r.
constexpr size_t longest_message(size_t r) { return (size_t{1} << (r - 1)) - r; }

// Moves ones from the heaviest row to the lightest, until they differ by one at most. More columns have a one in the
// heavy row alone than in the light row alone, by that difference, so enough of them can move without a repeat.
void balance_rows(HsiaoColumns& columns, size_t r) {
  std::vector<bool> is_taken(size_t{1} << r);
  std::vector<size_t> ones(r);
  for (const uint32_t column : columns) {
    is_taken[column] = true;
    for (size_t row = 0; row < r; ++row) ones[row] += column >> row & 1;
  }
  while (true) {
    const auto [light, heavy] = std::ranges::minmax_element(ones);
    if (*heavy <= *light + 1) return;
    const uint32_t from = 1U << (heavy - ones.begin());
    const uint32_t both = from | 1U << (light - ones.begin());
    for (uint32_t& column : columns) {
      if (*heavy <= *light + 1 || (column & both) != from || is_taken[column ^ both]) continue;
      is_taken[column] = false;
      column ^= both;
      is_taken[column] = true;
      --*heavy;
      ++*light;
    }
  }
}

// Whole sets of rotations come one after another. They are nearly balanced already, and overlap less than neighbours in
// counting order do, which leaves fewer codewords of weight 4 to miscorrect towards.
HsiaoColumns columns_of_weight(size_t r, int weight, size_t most) {
  const uint32_t all = (1U << r) - 1;
  std::vector<bool> is_listed(all + 1);
  HsiaoColumns columns;
  for (uint32_t first = 1; first <= all; ++first) {
    if (std::popcount(first) != weight) continue;
    for (uint32_t column = first; !is_listed[column] && columns.size() < most;) {
      is_listed[column] = true;
      columns.push_back(column);
      column = (column << 1 | column >> (r - 1)) & all;
    }
  }
  balance_rows(columns, r);
  std::ranges::sort(columns);
  return columns;
}

std::unique_ptr<Code> make_hsiao(Arguments& arguments) {
  const size_t k = arguments.count("k");
  size_t r = 3;
  while (longest_message(r) < k) ++r;

  // Only the last weight can be incomplete, and the others have as many ones in every row.
  Matrix parity(k, r);
  size_t position = 0;
  for (int weight = 3; position < k; weight += 2) {
    for (const uint32_t column : columns_of_weight(r, weight, k - position)) {
      for (size_t row = 0; row < r; ++row) parity[position][row] = column >> row & 1;
      ++position;
    }
  }
  return std::make_unique<LinearCode>(SystematicForm(LinearMap(Field::binary(), parity)), Distance{.exact = 4});
}

}  // namespace

CodeFamily hsiao_family() {
  return {{.name = "hsiao",
           .summary = "Corrects one error and detects two (SEC-DED), as in memories. The check matrix has the lightest "
                      "columns of odd weight, and its rows differ in weight by at most one. The message comes first.",
           .parameters = {Parameter::integer("k", "message length", 1, longest_message(std::bit_width(kMaxLength)))},
           .example = R"({"type": "hsiao", "k": 16})"},
          make_hsiao};
}

}  // namespace fecsim
