// LDPC codes from the user's own check matrix or base matrix.
#include <cmath>

#include "codes/core/family.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/graph/lifting.hpp"
#include "codes/graph/protograph.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

SparseMatrix lifted_base(const Arguments& arguments) {
  if (!arguments.has("lifting")) arguments.refuse("base", R"(give "lifting" too: the size Z of a block)");
  const size_t z = arguments.count("lifting");
  const RealRows& base = arguments.real_rows("base");
  if (const size_t side = z * std::max(base.size(), base[0].size()); side > kMaxSparseLength)
    arguments.refuse("lifting", "{} makes {} rows or columns, above the limit of {}", z, side, kMaxSparseLength);
  std::vector<Integers> shifts;
  size_t ones = 0;
  for (const Reals& row : base) {
    for (const double shift : row) {
      if (shift != std::round(shift))
        arguments.refuse("base", "{} is no shift; give a whole number, or -1 for a zero block", shift);
      ones += shift >= 0 ? z : 0;
    }
    shifts.emplace_back(row.begin(), row.end());
  }
  if (ones > kMaxOnes) arguments.refuse("lifting", "{} makes {} ones, above the limit of {}", z, ones, kMaxOnes);
  return lift(shifts, z);
}

// Those that the file names, and those that the argument does.
Positions punctured_columns(const Arguments& arguments, Integers punctured, size_t columns) {
  if (arguments.has("punctured")) std::ranges::copy(arguments.integers("punctured"), std::back_inserter(punctured));
  Positions unsent(punctured.begin(), punctured.end());
  std::ranges::sort(unsent);
  if (!unsent.empty() && unsent.back() >= columns)
    arguments.refuse("punctured", "{} is outside the matrix, whose columns run from 0 to {}", unsent.back(),
                     columns - 1);
  if (const auto twice = std::ranges::adjacent_find(unsent); twice != unsent.end())
    arguments.refuse("punctured", "{} is punctured twice; keep one", *twice);
  return unsent;
}

std::unique_ptr<Code> make_ldpc(Arguments& arguments) {
  const std::string source = arguments.one_of({"parity_check", "base"});
  if (source != "base" && arguments.has("lifting")) arguments.refuse("lifting", R"(this goes with "base"; remove it)");
  GivenChecks given = source == "base" ? GivenChecks{lifted_base(arguments)} : arguments.given_checks(source);
  if (arguments.flag("transposed")) {
    if (!given.punctured.empty())
      arguments.refuse("transposed", "the file says which of its columns are sent, so they cannot be its rows");
    given.matrix = given.matrix.transposed();
  }
  const size_t columns = given.matrix.columns();
  remark_if_tall(arguments, source, given.matrix.rows(), columns);
  const Positions unsent = punctured_columns(arguments, given.punctured, columns);
  std::unique_ptr<SparseCode> code =
      at_place(arguments.place_of(source), [&] { return std::make_unique<SparseCode>(given.matrix, unsent); });
  std::optional<NodeClasses> blocks =
      source == "base" ? blocks_of(given.matrix, arguments.count("lifting")) : circulant_blocks(given.matrix);
  if (blocks) code->set_blocks(std::move(*blocks));
  if (unsent.empty()) return code;
  return at_place(arguments.place_of(arguments.has("punctured") ? "punctured" : source),
                  [&] { return rate_matched_code(std::move(code), complement(unsent, columns)); });
}

}  // namespace

CodeFamily ldpc_family() {
  constexpr int64_t kMost = kMaxSparseLength;
  return {
      {.name = "ldpc",
       .summary =
           "Any binary check matrix, kept sparse, redundant rows and all. k is its columns less its rank, and the "
           "message stands on the leftmost information set that is sent.",
       .parameters =
           {Parameter::sparse_matrix("parity_check", "the matrix: rows, or an alist, .qc or Matrix Market file")
                .optional(),
            Parameter{"base", Parameter::Kind::real_rows, "or the shifts of its blocks, with -1 for a zero block", -1,
                      kMost}
                .optional(),
            Parameter::integer("lifting", "the size Z of a block", 1, kMost).optional(),
            Parameter::integers("punctured", "columns that are not sent, counted from 0", 0, kMost - 1).optional(),
            Parameter::flag("transposed", "exchange the matrix's rows and columns")},
       .example =
           R"({"type": "ldpc", "base": [[0, 0, 0, 0, 0, 0], [0, 1, 2, 3, 4, 5], [0, 2, 4, 6, 1, 3]], "lifting": 7})"},
      make_ldpc};
}

}  // namespace fecsim
