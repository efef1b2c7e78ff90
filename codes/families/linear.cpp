// A linear code from the user's own matrix.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/families/declared_distance.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

// Two messages would otherwise share a word.
void drop_dependent_rows(const Field& field, Arguments& arguments) {
  constexpr size_t kMostNamed = 10;
  const Matrix given = arguments.matrix("generator");
  Matrix columns = given.transposed();
  const Positions kept = row_reduce(field, columns);
  if (kept.empty()) arguments.refuse("generator", "every row is zero");
  std::vector<std::string> dropped;
  for (const size_t row : complement(kept, given.rows())) dropped.push_back(fmt::format("row {}", row + 1));
  if (const size_t count = dropped.size(); count > kMostNamed) {
    dropped.resize(kMostNamed);
    dropped.push_back(fmt::format("and {} more", count - kMostNamed));
  }
  remark(arguments.place_of("generator"),
         fmt::format("k is {}, without what is zero or a combination of earlier rows: {}", kept.size(),
                     fmt::join(dropped, ", ")));
  arguments.set("generator", given.transposed().columns_at(kept).transposed());
}

std::unique_ptr<LinearCode> code_of_generator(const Field& field, Arguments& arguments) {
  try {
    return code_from_generator(field, arguments.matrix("generator"));
  } catch (const DependentRows&) {
    drop_dependent_rows(field, arguments);
    return code_from_generator(field, arguments.matrix("generator"));
  }
}

// Message passing on a classical code keeps to the systematic checks, which are about as dense as any.
bool is_much_sparser(size_t ones, const LinearCode& code) { return 3 * ones <= 2 * sparse_checks_of(code)->ones(); }

bool has_low_density(const SparseMatrix& checks) { return 10 * checks.ones() <= checks.rows() * checks.columns(); }

// Each symbol is one check on the message, whose bits are further columns that are not sent.
std::unique_ptr<Code> with_graph_of_generator(std::unique_ptr<LinearCode> code, const SparseMatrix& generator) {
  const size_t k = code->shape().k;
  const size_t n = code->shape().n;
  if (!is_much_sparser(generator.ones() + n, *code)) {
    if (const SparseMatrix checks = *sparse_checks_of(*code); has_low_density(checks)) code->set_given_checks(checks);
    code->set_on_a_graph(code->given_checks().has_value());
    return code;
  }
  const SparseMatrix columns = generator.transposed();
  std::vector<SparseMatrix::Indices> rows;
  for (uint32_t j = 0; j < n; ++j) rows.emplace_back(columns[j].begin(), columns[j].end()).push_back(k + j);
  const SparseMatrix checks(k + n, std::move(rows));
  const Positions hidden = complement({}, k);
  // Where not even a whole word peels to its message, the decoders of that graph are refused.
  if (!triangulate(checks, checks.transposed(), hidden).set_aside.empty()) {
    code->set_on_a_graph(true);
    return code;
  }
  return with_mother(std::move(code), std::make_shared<SparseCode>(checks), {complement(hidden, k + n), k + n});
}

std::unique_ptr<Code> make_from_matrix(Arguments& arguments) {
  const Field field = field_from(arguments);
  const std::string given = arguments.one_of({"generator", "parity_check"});
  // The matrix is recorded as it is used, so that both ways to write it are one code.
  if (arguments.flag("transposed")) arguments.set(given, matrix_over(field, arguments, given).transposed());
  const Matrix& matrix = matrix_over(field, arguments, given);
  remark_if_tall(arguments, given, matrix.rows(), matrix.columns());
  arguments.erase("transposed");
  if (matrix.columns() > kMaxLength) {
    arguments.refuse(given, "{} columns are too many; the longest code has {}", matrix.columns(), kMaxLength);
  }
  std::unique_ptr<LinearCode> code = at_place(arguments.place_of(given), [&] {
    if (given == "generator") return code_of_generator(field, arguments);
    return std::make_unique<LinearCode>(SystematicForm::from_checks(field, matrix));
  });
  code->set_distance(distance_from(arguments, minimum_distance(*code)));
  if (field.q() != 2) return code;
  const SparseMatrix ones(arguments.matrix(given));
  if (given == "generator") return with_graph_of_generator(std::move(code), ones);
  code->set_on_a_graph(has_low_density(ones) || is_much_sparser(ones.ones(), *code));
  code->set_given_checks(ones);
  return code;
}

}  // namespace

CodeFamily linear_family() {
  return {
      {.name = "linear",
       .summary =
           "Any linear code. A generator is used as given: word = message x generator. With checks, k = n - rank "
           "and the message stands on the leftmost information set.",
       .parameters = with_field(
           {Parameter::matrix("generator", "rows of length n; any that depend on earlier ones are dropped").optional(),
            Parameter::matrix("parity_check", "rows of length n, which may be redundant").optional(),
            Parameter::flag("transposed", "exchange the matrix's rows and columns"), declared_distance_parameter()}),
       .example = R"({"type": "linear", "generator": ["100011", "010101", "001110"]})"},
      make_from_matrix};
}

}  // namespace fecsim
