// LDPC codes from the user's own check matrix or base matrix.
#include <cmath>

#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/graph/lifting.hpp"
#include "codes/graph/protograph.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

// A table may be for another lifting, and standards differ in how they fit it to this one.
int64_t fitted_shift(const Arguments& arguments, int64_t shift, int64_t z) {
  if (shift < 0 || arguments.has("shifts")) return shift;
  if (arguments.has("shifts_for")) {
    const int64_t largest = arguments.integer("shifts_for");
    if (shift >= largest)
      arguments.refuse("shifts_for", "the table has the shift {}, so it is not for a lifting of {}", shift, largest);
    return shift * z / largest;
  }
  if (shift >= z) {
    doubt(arguments.place_of("base"),
          fmt::format(
              R"(the shift {} is not below the lifting, {}; write "shifts": "modulo" to reduce it, as 5G does, or )"
              R"("shifts_for" with the table's own lifting to scale it, as WiMAX does from 96)",
              shift, z));
  }
  return shift;
}

SparseMatrix lifted_base(const Arguments& arguments) {
  if (!arguments.has("lifting")) arguments.refuse("base", R"(give "lifting" too: the size Z of a block)");
  const size_t z = arguments.count("lifting");
  const RealRows& base = arguments.real_rows("base");
  if (const size_t side = z * std::max(base.size(), base[0].size()); side > kMaxSparseLength)
    arguments.refuse("lifting", "{} makes {} rows or columns, above the limit of {}", z, side, kMaxSparseLength);
  std::vector<Integers> shifts;
  size_t ones = 0;
  for (const Reals& row : base) {
    shifts.emplace_back();
    for (const double shift : row) {
      if (shift != std::round(shift))
        arguments.refuse("base", "{} is no shift; give a whole number, or -1 for a zero block", shift);
      ones += shift >= 0 ? z : 0;
      shifts.back().push_back(fitted_shift(arguments, static_cast<int64_t>(shift), static_cast<int64_t>(z)));
    }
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

Field field_of_graph(Arguments& arguments) {
  Field field = field_from(arguments);
  if (field.p() != 2 || field.q() > FieldChecks::kLargestField)
    arguments.refuse("q", R"(an LDPC code's is a power of 2 up to {}, and not {}; "linear" takes any field)",
                     FieldChecks::kLargestField, field.q());
  return field;
}

std::unique_ptr<Code> sparse_code_of(const Arguments& arguments, const std::string& source, const FieldChecks& checks,
                                     const Positions& unsent) {
  if (checks.field.q() > 2) {
    if (std::ranges::all_of(checks.elements, [](Symbol element) { return element == 1; }))
      remark(arguments.place_of(source),
             "its elements are all 1, so this is only a binary code for each bit of a symbol");
    return at_place(arguments.place_of(source), [&] { return std::make_unique<SparseFieldCode>(checks, unsent); });
  }
  std::unique_ptr<SparseCode> code =
      at_place(arguments.place_of(source), [&] { return std::make_unique<SparseCode>(checks.graph, unsent); });
  std::optional<NodeClasses> blocks =
      source == "base" ? blocks_of(checks.graph, arguments.count("lifting")) : circulant_blocks(checks.graph);
  if (blocks) code->set_blocks(std::move(*blocks));
  return code;
}

std::unique_ptr<Code> make_ldpc(Arguments& arguments) {
  const std::string source = arguments.one_of({"parity_check", "base"});
  for (const char* name : {"lifting", "shifts_for"}) {
    if (source != "base" && arguments.has(name)) arguments.refuse(name, R"(this goes with "base"; remove it)");
  }
  if (arguments.has("shifts")) arguments.one_of({"shifts", "shifts_for"});
  GivenChecks given = source == "base" ? GivenChecks{lifted_base(arguments)} : arguments.given_checks(source);
  if (given.has_long_shifts && !arguments.has("shifts"))
    arguments.refuse(source,
                     R"(the file has shifts of its Z or more; write "shifts": "modulo" to reduce them, as 5G does, or )"
                     R"(to scale them, as WiMAX does, give its table as "base", with "shifts_for")");
  FieldChecks checks{field_of_graph(arguments), given.matrix, std::move(given.elements)};
  checks.elements.resize(checks.graph.ones(), 1);
  if (arguments.flag("transposed")) {
    if (!given.punctured.empty())
      arguments.refuse("transposed", "the file says which of its columns are sent, so they cannot be its rows");
    checks = checks.transposed();
  }
  const size_t columns = checks.graph.columns();
  remark_if_tall(arguments, source, checks.graph.rows(), columns);
  const Positions unsent = punctured_columns(arguments, given.punctured, columns);
  std::unique_ptr<Code> code = sparse_code_of(arguments, source, checks, unsent);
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
           "Any check matrix, binary or over GF(2^m), kept sparse, redundant rows and all. k is its columns less its "
           "rank, and the message stands on the leftmost information set that is sent.",
       .parameters =
           {Parameter::sparse_matrix("parity_check", "the matrix: rows, or an alist, .qc or Matrix Market file")
                .optional(),
            Parameter{"base", Parameter::Kind::shifts, "or the shifts of its blocks, with -1 for a zero block", -1,
                      kMost}
                .optional(),
            Parameter::integer("lifting", "the size Z of a block", 1, kMost).optional(),
            Parameter::choice("shifts", "reduces those of Z or more, as 5G does", {"modulo"}).unkeyed(),
            Parameter::integer("shifts_for", "or the table's own Z, from which they are scaled, as WiMAX does", 1,
                               kMost)
                .optional(),
            Parameter::integers("punctured", "columns that are not sent, counted from 0", 0, kMost - 1).optional(),
            Parameter::flag("transposed", "exchange the matrix's rows and columns"),
            Parameter::integer("q", "alphabet size, a power of 2", 2, FieldChecks::kLargestField).defaults_to(2),
            field_poly_parameter()},
       .example =
           R"({"type": "ldpc", "base": [[0, 0, 0, 0, 0, 0], [0, 1, 2, 3, 4, 5], [0, 2, 4, 6, 1, 3]], "lifting": 7})"},
      make_ldpc};
}

}  // namespace fecsim
