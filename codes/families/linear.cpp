// A linear code from the user's own matrix.
#include "codes/core/family.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/families/declared_distance.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make_from_matrix(Arguments& arguments) {
  const Field field = field_from(arguments);
  const std::string given = arguments.one_of({"generator", "parity_check"});
  const Matrix& matrix = matrix_over(field, arguments, given);
  if (matrix.columns() > kMaxLength) {
    arguments.refuse(given, "{} columns are too many; the longest code has {}", matrix.columns(), kMaxLength);
  }
  std::unique_ptr<LinearCode> code = at_place(arguments.place_of(given), [&] {
    if (given == "generator") return code_from_generator(field, matrix);
    return std::make_unique<LinearCode>(SystematicForm::from_checks(field, matrix));
  });
  if (given == "parity_check" && field.q() == 2) code->set_given_checks(SparseMatrix(matrix));
  code->set_distance(distance_from(arguments, minimum_distance(*code)));
  return code;
}

}  // namespace

CodeFamily linear_family() {
  return {{.name = "linear",
           .summary =
               "Any linear code. A generator is used as given: word = message x generator. With checks, k = n - rank "
               "and the message stands on the leftmost information set.",
           .parameters =
               with_field({Parameter::matrix("generator", "k independent rows of length n").optional(),
                           Parameter::matrix("parity_check", "rows of length n, which may be redundant").optional(),
                           declared_distance_parameter()}),
           .example = R"({"type": "linear", "generator": ["100011", "010101", "001110"]})"},
          make_from_matrix};
}

}  // namespace fecsim
